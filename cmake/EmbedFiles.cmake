# Script: writes OUTPUT, a C++ file that holds each file of the list FILES, given as name=path.
set(rows "")
foreach(entry IN LISTS FILES)
  string(REGEX MATCH "^([^=]+)=(.*)$" matched "${entry}")
  set(name "${CMAKE_MATCH_1}")
  file(READ "${CMAKE_MATCH_2}" text)
  string(APPEND rows "    {\"${name}\", R\"vfxgen(${text})vfxgen\"sv},\n")
endforeach()
file(WRITE "${OUTPUT}" "#include \"vfxgen/support/embedded.hpp\"
using namespace std::string_view_literals;
constexpr vfxgen::EmbeddedFile files[] = {
${rows}};
std::span<const vfxgen::EmbeddedFile> vfxgen::embedded_files() { return files; }
")
