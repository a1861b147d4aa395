file(GLOB panels CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/xml/*.xml")
include(help_pages.cmake)

set(interfaces)
set(decorators)
set(glue)
if(PARAVIEW_USE_QT)
  # As exported, these targets would need the development files of a dozen libraries that the decorators never use.
  foreach(target ParaView::pqComponents ParaView::pqCore)
    set_property(TARGET ${target} PROPERTY INTERFACE_LINK_LIBRARIES ${qt}::Widgets ParaView::RemotingServerManager)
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
  paraview_plugin_add_auto_start(CLASS_NAME pqVEMGuiDefaults STARTUP startup SHUTDOWN shutdown
                                 INTERFACES interface SOURCES generated)
  list(APPEND interfaces ${interface})
  list(APPEND glue ${generated})
  list(APPEND decorators pqVEMGuiDefaults.cxx)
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
