# Gives slimwire::slimwire (shared), slimwire::static, and slimwire::cslim for CSlim's fixtures.
if(NOT TARGET slimwire::slimwire)
  get_filename_component(_slimwire_prefix "${CMAKE_CURRENT_LIST_DIR}/../../.." ABSOLUTE)

  add_library(slimwire::slimwire SHARED IMPORTED)
  set_target_properties(slimwire::slimwire PROPERTIES
    IMPORTED_LOCATION "${_slimwire_prefix}/lib/libslimwire.so.@SLIMWIRE_VERSION@"
    IMPORTED_SONAME libslimwire.so.0
    INTERFACE_INCLUDE_DIRECTORIES "${_slimwire_prefix}/include")

  add_library(slimwire::static STATIC IMPORTED)
  set_target_properties(slimwire::static PROPERTIES
    IMPORTED_LOCATION "${_slimwire_prefix}/lib/libslimwire.a"
    INTERFACE_INCLUDE_DIRECTORIES "${_slimwire_prefix}/include"
    INTERFACE_LINK_LIBRARIES "pthread;dl;m")

  add_library(slimwire::cslim STATIC IMPORTED)
  set_target_properties(slimwire::cslim PROPERTIES
    IMPORTED_LOCATION "${_slimwire_prefix}/lib/libslimwire-cslim.a"
    INTERFACE_INCLUDE_DIRECTORIES "${_slimwire_prefix}/include;${_slimwire_prefix}/include/CSlim"
    INTERFACE_LINK_LIBRARIES "pthread;dl;m")

  unset(_slimwire_prefix)
endif()
