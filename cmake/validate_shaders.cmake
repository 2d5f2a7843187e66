# Runs VALIDATOR on every shader in FOLDER. Its line numbers are those of the files there.
file(GLOB shaders ${FOLDER}/*.vert ${FOLDER}/*.frag)
execute_process(COMMAND ${VALIDATOR} ${shaders} RESULT_VARIABLE failed OUTPUT_VARIABLE log)
if(failed)
  string(REGEX MATCHALL "[^\n]*\n((ERROR|WARNING)[^\n]*\n)+" complaints "${log}")
  message(FATAL_ERROR "glslangValidator refuses a built-in shader:\n" ${complaints})
endif()
