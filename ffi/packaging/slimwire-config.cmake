# Gives slimwire::slimwire (shared), slimwire::static, and slimwire::cslim for CSlim's fixtures.
if(NOT TARGET slimwire::slimwire)
  get_filename_component(_slimwire_prefix "${CMAKE_CURRENT_LIST_DIR}/../../.." ABSOLUTE)

  add_library(slimwire::slimwire SHARED IMPORTED)
  set_target_properties(slimwire::slimwire PROPERTIES
    INTERFACE_INCLUDE_DIRECTORIES "${_slimwire_prefix}/include")
  set(_slimwire_system "pthread;dl;m")
  if(WIN32)
    # The static library is MinGW's. MSVC links the shared one.
    set(_slimwire_system "ws2_32;ntdll;userenv;dbghelp")
    set_target_properties(slimwire::slimwire PROPERTIES
      IMPORTED_LOCATION "${_slimwire_prefix}/bin/slimwire.dll"
      IMPORTED_IMPLIB "${_slimwire_prefix}/lib/slimwire.lib")
  elseif(APPLE)
    set_target_properties(slimwire::slimwire PROPERTIES
      IMPORTED_LOCATION "${_slimwire_prefix}/lib/libslimwire.dylib"
      IMPORTED_SONAME "@rpath/libslimwire.dylib")
  else()
    set_target_properties(slimwire::slimwire PROPERTIES
      IMPORTED_LOCATION "${_slimwire_prefix}/lib/libslimwire.so.@SLIMWIRE_VERSION@"
      IMPORTED_SONAME libslimwire.so.0)
  endif()

  add_library(slimwire::static STATIC IMPORTED)
  set_target_properties(slimwire::static PROPERTIES
    IMPORTED_LOCATION "${_slimwire_prefix}/lib/libslimwire.a"
    INTERFACE_INCLUDE_DIRECTORIES "${_slimwire_prefix}/include"
    INTERFACE_LINK_LIBRARIES "${_slimwire_system}")

  add_library(slimwire::cslim STATIC IMPORTED)
  set_target_properties(slimwire::cslim PROPERTIES
    IMPORTED_LOCATION "${_slimwire_prefix}/lib/libslimwire-cslim.a"
    INTERFACE_INCLUDE_DIRECTORIES "${_slimwire_prefix}/include;${_slimwire_prefix}/include/CSlim"
    INTERFACE_LINK_LIBRARIES "${_slimwire_system}")

  unset(_slimwire_prefix)
  unset(_slimwire_system)
endif()
