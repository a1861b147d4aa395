file(GLOB_RECURSE helpers CONFIGURE_DEPENDS *.cpp)
vtk_module_add_module(ParaVEM::Filters
  FORCE_STATIC
  CLASSES vtkAgglomerateMesh vtkVEMAlgorithm vtkVEMFilter vtkVEMHeatSink vtkVEMMeshReader vtkVEMMeshWriter
          vtkVEMQuality vtkVEMSolve vtkVEMTestMesh
  SOURCES ${helpers})
vtk_module_link(ParaVEM::Filters PRIVATE vem)
if(PARAVEM_HAS_MPI)
  vtk_module_link(ParaVEM::Filters PRIVATE MPI::MPI_C)
  vtk_module_definitions(ParaVEM::Filters PRIVATE PARAVEM_HAS_MPI OMPI_SKIP_MPICXX MPICH_SKIP_MPICXX)
endif()
get_property(target TARGET ParaVEM::Filters PROPERTY ALIASED_TARGET)
paravem_enable_warnings(${target})

set(heat_sink "${PROJECT_SOURCE_DIR}/docs/examples/heat_sink.vtu")
set_source_files_properties(vtkVEMHeatSink.cxx PROPERTIES COMPILE_DEFINITIONS "PARAVEM_HEAT_SINK_FILE=\"${heat_sink}\""
                                                          OBJECT_DEPENDS "${heat_sink}")
