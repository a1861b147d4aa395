# Eigen 5 refuses a request for 3.4 or later.
find_package(Eigen3 REQUIRED NO_MODULE)
if(Eigen3_VERSION VERSION_LESS 3.4)
  message(FATAL_ERROR "ParaVEM needs Eigen 3.4 or later, and found ${Eigen3_VERSION}.")
endif()
find_package(PkgConfig REQUIRED)
pkg_check_modules(MUPARSER REQUIRED muparser)
find_library(METIS_LIBRARY metis REQUIRED)
find_library(CHOLMOD_LIBRARY cholmod REQUIRED)
find_path(CHOLMOD_INCLUDE_DIR cholmod.h PATH_SUFFIXES suitesparse REQUIRED)
find_library(QHULL_LIBRARY qhull_r REQUIRED)
find_library(EMBREE_LIBRARY NAMES embree4 embree3 REQUIRED)
find_path(CGAL_INCLUDE_DIR CGAL/Exact_predicates_inexact_constructions_kernel.h REQUIRED)
if(PARAVEM_USE_PETSC)
  pkg_check_modules(PETSC PETSc)
endif()

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(vem STATIC ${sources})
add_library(ParaVEM::vem ALIAS vem)
paravem_enable_warnings(vem)
# Most of the time goes to Eigen's and VTK's headers, so each folder is compiled as one file.
foreach(source IN LISTS sources)
  cmake_path(GET source PARENT_PATH folder)
  cmake_path(GET folder FILENAME folder)
  set_source_files_properties("${source}" PROPERTIES UNITY_GROUP ${folder})
endforeach()
set_target_properties(vem PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
target_compile_features(vem PUBLIC cxx_std_20)
target_compile_options(vem PRIVATE -ffp-contract=fast -fno-math-errno -fno-semantic-interposition)
target_compile_definitions(vem PRIVATE OMPI_SKIP_MPICXX MPICH_SKIP_MPICXX EIGEN_DONT_PARALLELIZE)
target_include_directories(vem PUBLIC "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>")
target_include_directories(vem SYSTEM PRIVATE "${CHOLMOD_INCLUDE_DIR}" ${MUPARSER_INCLUDE_DIRS})
# CGAL's interval arithmetic sets the rounding mode.
set_source_files_properties(cut/predicates.cpp PROPERTIES
  COMPILE_OPTIONS "-frounding-math;-ffp-contract=off" INCLUDE_DIRECTORIES "${CGAL_INCLUDE_DIR}")
target_link_libraries(vem
  PUBLIC VTK::CommonCore VTK::CommonDataModel
  PRIVATE VTK::FiltersHyperTree VTK::ParallelCore $<BUILD_INTERFACE:Eigen3::Eigen>
          MPI::MPI_C ${MUPARSER_LINK_LIBRARIES} "${METIS_LIBRARY}"
          "${CHOLMOD_LIBRARY}" "${QHULL_LIBRARY}" "${EMBREE_LIBRARY}" ${CMAKE_DL_LIBS})
if(PARAVEM_USE_PETSC AND PETSC_FOUND)
  target_include_directories(vem SYSTEM PRIVATE ${PETSC_INCLUDE_DIRS})
  target_link_libraries(vem PRIVATE ${PETSC_LINK_LIBRARIES})
  target_compile_definitions(vem PRIVATE PARAVEM_HAS_PETSC)
endif()
