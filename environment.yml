# What ParaVEM needs from conda-forge. `./run` makes this environment by itself where it cannot use apt.
name: paravem
channels:
  - conda-forge
  - nodefaults
dependencies:
  - paraview=5.11
  - c-compiler
  - cxx-compiler
  - binutils
  - cmake>=3.22
  - ninja
  - pkg-config
  - eigen>=3.4
  - metis
  - suitesparse>=5
  - libblas=*=*openblas
  - muparser
  - qhull
  - cgal-cpp
  - embree>=3
  - tbb-devel
  - gmsh>=4.8
  - gtest
  - gmock
  - matplotlib-base
  - xorg-libxcursor
  # ParaView's CMake files ask for these.
  - cli11
  - nlohmann_json
