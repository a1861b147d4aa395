# Runs at install time. Each header that has moved since a release gets a stand-in at its old path.
function(paravem_forward_as old new)
  set(header "${forwarding_dir}/vem/${old}.hpp")
  file(CONFIGURE OUTPUT "${header}" CONTENT "#pragma once\n\n#include \"vem/${new}.hpp\"\n")
  cmake_path(GET old PARENT_PATH folder)
  file(INSTALL "${header}" DESTINATION "${include_dir}/vem/${folder}")
endfunction()

function(paravem_forward old_folder new_folder)
  foreach(name IN LISTS ARGN)
    paravem_forward_as(${old_folder}/${name} ${new_folder}/${name})
  endforeach()
endfunction()

cmake_path(ABSOLUTE_PATH include_dir BASE_DIRECTORY "${CMAKE_INSTALL_PREFIX}")
paravem_forward(mesh import cell_checks conform contacts defect draft face_cells grid grid_cells
                neighbour_checks polyhedron_faces sharing warped_faces weld write_grid)
paravem_forward(solver problem expression problem sampler conductivity integrator boundary)
paravem_forward(solver linear blas_threads cholesky_solver coarse_space dof_sharing lanczos linear_solver
                petsc_matrix petsc_solver sparse_matrix)
paravem_forward(solver results solution postprocess)
paravem_forward(solver equation assembly checked_solver interpolation ordering)
paravem_forward(element linear dense)
paravem_forward_as(solver/cell_assembler terms/terms)
paravem_forward_as(solver/discrete_problem equation/heat_equation)
paravem_forward_as(solver/floating_bodies equation/loose_bodies)
