cmake_minimum_required(VERSION 3.22)
project(ParaVEM VERSION 0.1.0 LANGUAGES C CXX)

option(PARAVEM_BUILD_PLUGIN "Build the ParaView plugin as well as the core library" ON)
option(PARAVEM_USE_PETSC "Use PETSc, where found, for iterative and distributed solves" ON)
option(PARAVEM_WARNINGS_AS_ERRORS "Stop at the first compiler warning" ON)
option(BUILD_TESTING "Build the tests" ON)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

include(GNUInstallDirs)
find_package(ParaView REQUIRED COMPONENTS RemotingServerManager)
find_package(MPI REQUIRED COMPONENTS C)

# Set for each target, because the code that ParaView generates is not ours to keep clean.
function(paravem_enable_warnings target)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wshadow -Wno-missing-field-initializers
                                           $<$<BOOL:${PARAVEM_WARNINGS_AS_ERRORS}>:-Werror>)
endfunction()

add_subdirectory(vem)
if(PARAVEM_BUILD_PLUGIN)
  set(BUILD_SHARED_LIBS ON)
  set(CMAKE_LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/${CMAKE_INSTALL_LIBDIR}")
  paraview_plugin_scan(PLUGIN_FILES "${PROJECT_SOURCE_DIR}/plugin/paraview.plugin" PROVIDES_PLUGINS plugins
                       ENABLE_BY_DEFAULT ON HIDE_PLUGINS_FROM_CACHE ON)
  paraview_plugin_build(PLUGINS ${plugins})
endif()
if(BUILD_TESTING)
  enable_testing()
  add_subdirectory(tests)
endif()
