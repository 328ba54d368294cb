file(GLOB effects CONFIGURE_DEPENDS *.vfx.hpp)
vfxgen_add_library(vfxgen_examples SOURCES ${effects} VERIFY)
set_tests_properties(vfxgen_examples.verify PROPERTIES ENVIRONMENT VFXGEN_VALIDATE=1)
