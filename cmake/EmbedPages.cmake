# Writes OUTPUT, a source file that holds each rule page in PAGES, so that `explain` needs no other file.
file(GLOB pages ${PAGES}/*.md)
set(source "#include \"rules/rule.hpp\"\n\nstd::string_view clippy::rules::pageOf(std::string_view id) {\n")
foreach(page IN LISTS pages)
  get_filename_component(id ${page} NAME_WE)
  file(READ ${page} text)
  string(APPEND source "    if (id == \"${id}\") return R\"page(${text})page\";\n")
endforeach()
file(WRITE ${OUTPUT} "${source}    return {};\n}\n")
