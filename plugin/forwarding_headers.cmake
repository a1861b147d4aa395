# Runs at install time. Each header that has moved since a release gets a stand-in at its old path.
function(paravem_forward old_folder new_folder)
  foreach(name IN LISTS ARGN)
    set(header "${forwarding_dir}/vem/${old_folder}/${name}.hpp")
    file(CONFIGURE OUTPUT "${header}" CONTENT "#pragma once\n\n#include \"vem/${new_folder}/${name}.hpp\"\n")
    file(INSTALL "${header}" DESTINATION "${include_dir}/vem/${old_folder}")
  endforeach()
endfunction()

cmake_path(ABSOLUTE_PATH include_dir BASE_DIRECTORY "${CMAKE_INSTALL_PREFIX}")
paravem_forward(mesh import cell_checks conform contacts defect draft face_cells grid grid_cells
                neighbour_checks polyhedron_faces sharing warped_faces weld write_grid)
paravem_forward(solver problem expression problem sampler conductivity integrator boundary)
paravem_forward(solver linear blas_threads cholesky_solver coarse_space dof_sharing lanczos linear_solver
                ordering petsc_matrix petsc_solver sparse_matrix)
paravem_forward(solver results solution postprocess)
