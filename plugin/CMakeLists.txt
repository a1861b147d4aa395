file(GLOB panels CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/xml/*.xml")
paraview_add_plugin(ParaVEM
  VERSION "${PROJECT_VERSION}"
  MODULES ParaVEM::Filters
  MODULE_FILES "${PROJECT_SOURCE_DIR}/filters/vtk.module"
  SERVER_MANAGER_XML ${panels})
