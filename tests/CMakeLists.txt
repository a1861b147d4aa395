set(PARAVEM_SHARED_DIR "${PROJECT_SOURCE_DIR}/../shared" CACHE PATH
    "Folder with the outside meshes and reference values; tests that need it are skipped without it")
find_package(GTest REQUIRED)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support STATIC ${support_sources})
paravem_enable_warnings(test_support)
target_compile_definitions(test_support PRIVATE PARAVEM_SHARED_DIR="${PARAVEM_SHARED_DIR}"
                                                PARAVEM_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(test_support PUBLIC vem GTest::gtest VTK::IOXML VTK::IOLegacy)

# One program for each folder of vem/.
file(GLOB topics CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}/unit" unit/*)
foreach(topic IN LISTS topics)
  file(GLOB sources CONFIGURE_DEPENDS unit/${topic}/*.cpp)
  add_executable(test_${topic} ${sources})
  paravem_enable_warnings(test_${topic})
  # Optimising test bodies would double the build time and gain nothing.
  target_compile_options(test_${topic} PRIVATE -O0)
  target_link_libraries(test_${topic} PRIVATE test_support GTest::gtest_main)
  add_test(NAME unit.${topic} COMMAND test_${topic})
  set_tests_properties(unit.${topic} PROPERTIES LABELS unit)
endforeach()
