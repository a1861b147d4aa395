set(PARAVEM_SHARED_DIR "${PROJECT_SOURCE_DIR}/../shared" CACHE PATH
    "Folder with the outside meshes and reference values; tests that need it are skipped without it")
find_package(GTest REQUIRED)
find_package(Eigen3 REQUIRED NO_MODULE)

add_library(parse_at_once SHARED expat/parse_at_once.cpp)
paravem_enable_warnings(parse_at_once)
set_target_properties(parse_at_once PROPERTIES LIBRARY_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")
target_link_libraries(parse_at_once PRIVATE ${CMAKE_DL_LIBS})
target_link_options(parse_at_once INTERFACE LINKER:--no-as-needed)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support STATIC ${support_sources})
paravem_enable_warnings(test_support)
target_compile_options(test_support PRIVATE -O1)
target_compile_definitions(test_support PRIVATE PARAVEM_SHARED_DIR="${PARAVEM_SHARED_DIR}"
                                                PARAVEM_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(test_support PUBLIC parse_at_once vem GTest::gtest GTest::gmock VTK::IOXML VTK::IOLegacy)

function(add_gtest_program name label folder)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_executable(test_${name} ${sources})
  paravem_enable_warnings(test_${name})
  # Optimising test bodies would double the build time and gain nothing.
  target_compile_options(test_${name} PRIVATE -O0)
  target_link_libraries(test_${name} PRIVATE test_support GTest::gtest_main)
  set_target_properties(test_${name} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  add_test(NAME ${label}.${name} COMMAND test_${name} ${ARGN})
  set_tests_properties(${label}.${name} PROPERTIES LABELS ${label} TIMEOUT 1200)
endfunction()

# One program for each folder of vem/.
add_custom_target(unit_tests)
file(GLOB topics CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}/unit" unit/*)
foreach(topic IN LISTS topics)
  add_gtest_program(${topic} unit unit/${topic})
  add_dependencies(unit_tests test_${topic})
endforeach()

# These repeat other tests on more or larger meshes, so they run only with `./run test -C long`.
set(sweeps Rates.AreOptimalForEachKindOfDataOnAgglomerates:HeatSink.BeatsMetis:Agglomeration.BeatsMetisOnTheCube)
add_gtest_program(reference accuracy accuracy --gtest_filter=-${sweeps})
add_test(NAME accuracy.sweeps CONFIGURATIONS long COMMAND test_reference --gtest_filter=${sweeps})
set_tests_properties(accuracy.sweeps PROPERTIES LABELS accuracy TIMEOUT 1200)
set_tests_properties(accuracy.reference PROPERTIES SKIP_REGULAR_EXPRESSION "PARAVEM_SHARED_DIR is absent" COST 100)

if(PARAVEM_HAS_MPI)
  add_executable(on_two_ranks ranks/on_two_ranks.cpp)
  paravem_enable_warnings(on_two_ranks)
  target_compile_options(on_two_ranks PRIVATE -O0)
  target_compile_definitions(on_two_ranks PRIVATE OMPI_SKIP_MPICXX MPICH_SKIP_MPICXX)
  target_link_libraries(on_two_ranks PRIVATE vem MPI::MPI_C GTest::gtest)
endif()

if(TARGET med_library)
  add_executable(write_med med/write_med.cpp)
  paravem_enable_warnings(write_med)
  target_link_libraries(write_med PRIVATE med_library)
endif()

add_executable(bench_core bench/bench_core.cpp)
paravem_enable_warnings(bench_core)
target_link_libraries(bench_core PRIVATE test_support Eigen3::Eigen)

add_executable(fit_weights bench/fit_weights.cpp)
paravem_enable_warnings(fit_weights)
target_link_libraries(fit_weights PRIVATE test_support)

if(PARAVEM_BUILD_FUZZER)
  add_executable(fuzz_parsers fuzz/fuzz_parsers.cpp)
  target_link_libraries(fuzz_parsers PRIVATE vem)
  if(CMAKE_CXX_COMPILER_ID STREQUAL Clang)
    target_compile_options(vem PUBLIC -O1 -g -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all)
    target_link_options(fuzz_parsers PRIVATE -fsanitize=fuzzer,address,undefined)
  endif()
endif()

if(NOT PARAVEM_BUILD_PLUGIN OR NOT PARAVIEW_USE_PYTHON)
  return()
endif()

if(PARAVIEW_USE_QT)
  add_library(queue_call SHARED qt/queue_call.cpp)
  paravem_enable_warnings(queue_call)
  set_target_properties(queue_call PROPERTIES LIBRARY_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")
  target_link_libraries(queue_call PRIVATE ${qt}::Core)
endif()

find_program(PVPYTHON pvpython REQUIRED)
find_program(XVFB_RUN xvfb-run)
if(NOT XVFB_RUN)
  message(WARNING "There is no xvfb-run, so the tests of the GUI are left out.")
endif()
set(environment
  "PV_PLUGIN_PATH=$<TARGET_FILE_DIR:ParaVEM>" "PYTHONPATH=${CMAKE_CURRENT_SOURCE_DIR}/support" PYTHONDONTWRITEBYTECODE=1
  "LD_PRELOAD=$<TARGET_FILE:parse_at_once>"
  "PARAVEM_SHARED_DIR=${PARAVEM_SHARED_DIR}" "PARAVEM_BUILD_DIR=${PROJECT_BINARY_DIR}"
  "PARAVEM_HAS_PETSC=$<BOOL:$<FILTER:$<TARGET_PROPERTY:vem,COMPILE_DEFINITIONS>,INCLUDE,PETSC>>")
file(GLOB scripts CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" pipeline/test_*.py gui/test_*.py)
set(display 120)
foreach(script IN LISTS scripts)
  string(REGEX REPLACE "/test_(.*)\\.py" ".\\1" name "${script}")
  set(command "${PVPYTHON}" --dr "${CMAKE_CURRENT_SOURCE_DIR}/${script}")
  if(script MATCHES "^gui/")
    if(NOT PARAVIEW_USE_QT OR NOT XVFB_RUN)
      continue()
    endif()
    # Servers that start at once must not race for one display number.
    math(EXPR display "${display} + 10")
    list(PREPEND command "${XVFB_RUN}" -n ${display} -a -s "-screen 0 1400x900x24 -noreset")
  endif()
  # These are slow, and check what seldom changes.
  if(name MATCHES "^pipeline\\.(blas|environment|failing_ranks|field_meshes)$")
    add_test(NAME ${name} CONFIGURATIONS long COMMAND ${command})
  else()
    add_test(NAME ${name} COMMAND ${command})
  endif()
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "${environment}" SKIP_RETURN_CODE 77 TIMEOUT 1200)
endforeach()
add_test(NAME pipeline.two_ranks CONFIGURATIONS long
         COMMAND "${PVPYTHON}" --dr "${CMAKE_CURRENT_SOURCE_DIR}/pipeline/test_mpi.py")
set_tests_properties(pipeline.two_ranks PROPERTIES ENVIRONMENT "${environment};PARAVEM_RANKS=1 2"
                     SKIP_RETURN_CODE 77 TIMEOUT 1200)
