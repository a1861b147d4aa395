# What `cmake --install` and the Debian package hold. ParaView's own macros install the plugin.
include(CMakePackageConfigHelpers)

set(package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/ParaVEM")
install(TARGETS vem EXPORT ParaVEMTargets INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
install(DIRECTORY vem DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}" FILES_MATCHING PATTERN "*.hpp")
install(CODE "set(forwarding_dir [[${PROJECT_BINARY_DIR}/forwarding]])
              set(include_dir [[${CMAKE_INSTALL_INCLUDEDIR}]])")
install(SCRIPT plugin/forwarding_headers.cmake)
install(EXPORT ParaVEMTargets NAMESPACE ParaVEM:: DESTINATION "${package_dir}")
configure_package_config_file(plugin/ParaVEMConfig.cmake.in ParaVEMConfig.cmake INSTALL_DESTINATION "${package_dir}")
write_basic_package_version_file(ParaVEMConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES "${PROJECT_BINARY_DIR}/ParaVEMConfig.cmake" "${PROJECT_BINARY_DIR}/ParaVEMConfigVersion.cmake"
              plugin/mend_paraview_package.cmake
        DESTINATION "${package_dir}")

set(doc_dir "${CMAKE_INSTALL_DATADIR}/doc/paravem")
install(FILES README.md LICENSE DESTINATION "${doc_dir}")
install(DIRECTORY docs DESTINATION "${doc_dir}" PATTERN __pycache__ EXCLUDE)

if(PARAVEM_BUILD_PLUGIN)
  install(DIRECTORY plugin/python/paravem DESTINATION "${CMAKE_INSTALL_LIBDIR}/ParaVEM/python"
          PATTERN __pycache__ EXCLUDE PATTERN *.step EXCLUDE)
  install(FILES docs/examples/cooler.step DESTINATION "${CMAKE_INSTALL_LIBDIR}/ParaVEM/python/paravem")
  # Unprompted, ParaView loads only what is in a folder "plugins" beside its executable.
  file(RELATIVE_PATH plugin_link "/${CMAKE_INSTALL_BINDIR}/plugins" "/${CMAKE_INSTALL_LIBDIR}/ParaVEM/ParaVEM.so")
  file(MAKE_DIRECTORY "${PROJECT_BINARY_DIR}/link")
  file(CREATE_LINK "${plugin_link}" "${PROJECT_BINARY_DIR}/link/ParaVEM.so.link" SYMBOLIC)
  install(FILES "${PROJECT_BINARY_DIR}/link/ParaVEM.so.link" DESTINATION "${CMAKE_INSTALL_BINDIR}/plugins" RENAME ParaVEM.so)
endif()

set(CPACK_PACKAGE_NAME paravem)
set(CPACK_PACKAGE_CONTACT "ParaVEM maintainers")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "Virtual Element Method plugin for ParaView")
set(CPACK_PACKAGE_DESCRIPTION "Scores and agglomerates polygonal and polyhedral meshes, and solves diffusion
and heat problems on them. This binary links CHOLMOD's supernodal module, and
so falls under the GNU GPL.")
set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "python3-paraview, libopenblas0, gmsh")
include(CPack)
