file(GLOB panels CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/xml/*.xml")
include(help_pages.cmake)

set(interfaces)
set(panel)
macro(take_class class)
  list(APPEND interfaces ${interface})
  list(APPEND panel ${generated} ${class}.h)
endmacro()
if(PARAVIEW_USE_QT)
  foreach(target ParaView::pqComponents ParaView::pqCore)
    paravem_link_alone(${target} ${qt}::Widgets ParaView::qttesting)
  endforeach()
  foreach(name VEMApplies VEMOrder VEMSummary VEMUnit)
    paraview_plugin_add_property_widget(KIND WIDGET_DECORATOR TYPE ${name} CLASS_NAME pq${name}Decorator
                                        INTERFACES interface SOURCES generated)
    take_class(pq${name}Decorator)
  endforeach()
  foreach(name VEMChoice VEMTable)
    paraview_plugin_add_property_widget(KIND WIDGET TYPE ${name} CLASS_NAME pq${name}Widget
                                        INTERFACES interface SOURCES generated)
    take_class(pq${name}Widget)
  endforeach()
  foreach(class pqVEMAbort pqVEMDisplays pqVEMGuiDefaults)
    paraview_plugin_add_auto_start(CLASS_NAME ${class} STARTUP startup SHUTDOWN shutdown
                                   INTERFACES interface SOURCES generated)
    take_class(${class})
  endforeach()
  # Most of the time goes to Qt's headers, so these are compiled as one file.
  file(GLOB widgets CONFIGURE_DEPENDS pqVEM*.cxx)
  list(JOIN widgets "\"  // NOLINT\n#include \"" includes)
  set(whole "${CMAKE_CURRENT_BINARY_DIR}/whole_panel.cxx")
  file(CONFIGURE OUTPUT "${whole}" CONTENT "#include \"${includes}\"  // NOLINT\n" @ONLY)
  set_source_files_properties("${whole}" PROPERTIES COMPILE_OPTIONS "${PARAVEM_WARNINGS}" SKIP_AUTOGEN ON)
  list(APPEND panel "${whole}")
endif()

paraview_add_plugin(ParaVEM
  VERSION "${PROJECT_VERSION}"
  MODULES ParaVEM::Filters ParaVEM::Proxies
  MODULE_FILES "${PROJECT_SOURCE_DIR}/filters/vtk.module" "${CMAKE_CURRENT_SOURCE_DIR}/proxies/vtk.module"
  SERVER_MANAGER_XML ${panels}
  UI_INTERFACES ${interfaces}
  INITIALIZERS vem::client::extend_python_path
  EXTRA_INCLUDES plugin/proxies/python_path.hpp
  SOURCES ${panel}
  ${help_options})
set_target_properties(ParaVEM PROPERTIES UNITY_BUILD OFF)
target_link_libraries(ParaVEM PRIVATE vem ParaView::RemotingViews)
target_include_directories(ParaVEM PRIVATE "${PROJECT_SOURCE_DIR}")

add_custom_command(TARGET ParaVEM POST_BUILD VERBATIM
  COMMAND "${CMAKE_COMMAND}" -E create_symlink "${CMAKE_CURRENT_SOURCE_DIR}/python" "$<TARGET_FILE_DIR:ParaVEM>/python")
