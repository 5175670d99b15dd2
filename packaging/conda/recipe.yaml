# rattler-build build --recipe packaging/conda --channel conda-forge
# One package: the library with its headers, the command, the LAPACK drop-in and the Python package.
package:
  name: superdc
  version: 0.3.0

source:
  path: ../..

build:
  skip: win
  script:
    # matio's pkg-config file needs one for HDF5, which conda-forge's lacks.
    - 'printf "Name: hdf5\nDescription: HDF5\nVersion: 1.8\nLibs: -lhdf5\n" >hdf5.pc'
    - export PKG_CONFIG_PATH=$PKG_CONFIG_PATH:$PWD
    - meson setup build-conda ${MESON_ARGS} --wrap-mode=nodownload -Dblas=openblas -Dlapacke=openblas
      -Ddefault_library=shared -Dcommand=enabled -Dnpz=enabled -Dmat=enabled -Dtests=disabled -Dbench=disabled
      -Dmpi=disabled
    - meson install -C build-conda
    - $PYTHON -m pip install --no-deps --no-build-isolation ./bindings/python

requirements:
  build:
    - ${{ compiler('c') }}
    - ${{ compiler('cxx') }}
    - meson
    - ninja
    - pkg-config
  host:
    - cli11
    - fast_float
    - fmt
    - hdf5
    - libhwy
    - libmatio
    - libzip
    - meson-python
    - openblas
    - pip
    - python
    - zlib
  run:
    - numpy >=1.22
    - python
    - scipy >=1.8

tests:
  - script:
      - superdc demo --order 20000 --check --range 0:1
      - python tests/installed/chain/chain.py
    files:
      source:
        - tests/installed/chain/chain.py

about:
  summary: All eigenpairs or singular triplets of structured matrices in nearly linear time
  license: BSD-3-Clause
  license_file: LICENSE
