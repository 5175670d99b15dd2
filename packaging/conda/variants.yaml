# conda-forge's pinning replaces these in a feedstock.
c_compiler_version:
  - if: linux
    then: 14
cxx_compiler_version:
  - if: linux
    then: 14
python:
  - "3.12"
