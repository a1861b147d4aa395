file(GLOB panels CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/xml/*.xml")

# ParaView writes help pages for plain SourceProxy elements only, so they are made from copies that say that.
set(help_dir "${CMAKE_CURRENT_BINARY_DIR}/help")
set(help_sources)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${panels})
foreach(panel IN LISTS panels)
  file(READ "${panel}" text)
  string(REPLACE "VEMSourceProxy" "SourceProxy" text "${text}")
  # The pages are only made again when a file's name changes.
  string(MD5 hash "${text}")
  file(WRITE "${CMAKE_CURRENT_BINARY_DIR}/help_sources/${hash}.xml" "${text}")
  list(APPEND help_sources "${CMAKE_CURRENT_BINARY_DIR}/help_sources/${hash}.xml")
endforeach()
if(PARAVIEW_USE_QT)
  file(MAKE_DIRECTORY "${help_dir}")
  paraview_client_documentation(TARGET help_pages OUTPUT_DIR "${help_dir}" XMLS ${help_sources})
  set(help_options DOCUMENTATION_DIR "${help_dir}" DOCUMENTATION_DEPENDENCIES "${help_dir}/help_pages.xslt")
endif()

set(interfaces)
set(decorators)
set(glue)
if(TARGET ParaView::pqComponents)
  # As exported, these targets would need the development files of a dozen libraries that the decorators never use.
  foreach(target ParaView::pqComponents ParaView::pqCore)
    set_property(TARGET ${target} PROPERTY INTERFACE_LINK_LIBRARIES Qt5::Widgets ParaView::RemotingServerManager)
    get_target_property(configurations ${target} IMPORTED_CONFIGURATIONS)
    foreach(configuration IN LISTS configurations)
      set_property(TARGET ${target} PROPERTY IMPORTED_LINK_DEPENDENT_LIBRARIES_${configuration})
    endforeach()
  endforeach()
  foreach(name VEMSummary VEMTable)
    paraview_plugin_add_property_widget(KIND WIDGET_DECORATOR TYPE ${name} CLASS_NAME pq${name}Decorator
                                        INTERFACES interface SOURCES generated)
    list(APPEND interfaces ${interface})
    list(APPEND glue ${generated})
    list(APPEND decorators pq${name}Decorator.cxx)
  endforeach()
  set_source_files_properties(${decorators} PROPERTIES COMPILE_OPTIONS "${PARAVEM_WARNINGS}")
endif()

paraview_add_plugin(ParaVEM
  VERSION "${PROJECT_VERSION}"
  MODULES ParaVEM::Filters ParaVEM::Proxies
  MODULE_FILES "${PROJECT_SOURCE_DIR}/filters/vtk.module" "${CMAKE_CURRENT_SOURCE_DIR}/proxies/vtk.module"
  SERVER_MANAGER_XML ${panels}
  UI_INTERFACES ${interfaces}
  SOURCES ${decorators} ${glue}
  ${help_options})
set_target_properties(ParaVEM PROPERTIES UNITY_BUILD OFF)
