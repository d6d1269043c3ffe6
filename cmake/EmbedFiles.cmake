# Writes OUTPUT, a source file that holds each file matching PATTERN under ROOT, so that the program needs no
# other file. FUNCTION, which HEADER declares, gives a file's text by its path from ROOT.
file(GLOB names RELATIVE ${ROOT} ${ROOT}/${PATTERN})
set(source "#include \"${HEADER}\"\n\nstd::string_view ${FUNCTION}(std::string_view path) {\n")
# MSVC refuses a longer literal.
set(longest_piece 16000)
foreach(name IN LISTS names)
  file(READ ${ROOT}/${name} text)
  string(LENGTH "${text}" length)
  string(APPEND source "    if (path == \"${name}\") return")
  foreach(start RANGE 0 ${length} ${longest_piece})
    string(SUBSTRING "${text}" ${start} ${longest_piece} piece)
    string(APPEND source " R\"embedded(${piece})embedded\"")
  endforeach()
  string(APPEND source ";\n")
endforeach()
file(WRITE ${OUTPUT} "${source}    return {};\n}\n")
