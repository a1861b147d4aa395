# Compiles SOURCE, which includes the headers that each release's list names. Never change the list of an old release.
cmake_minimum_required(VERSION 3.22)
project(ReleasedHeaders CXX)
find_package(ParaVEM REQUIRED)
# Some inner headers include these, and the package does not pass them on.
find_package(Eigen3 REQUIRED NO_MODULE)
find_package(PkgConfig REQUIRED)
pkg_check_modules(PETSC PETSc)

add_library(headers OBJECT "${SOURCE}")
target_include_directories(headers SYSTEM PRIVATE ${PETSC_INCLUDE_DIRS})
target_compile_definitions(headers PRIVATE OMPI_SKIP_MPICXX MPICH_SKIP_MPICXX)
target_link_libraries(headers PRIVATE ParaVEM::vem Eigen3::Eigen MPI::MPI_C)
