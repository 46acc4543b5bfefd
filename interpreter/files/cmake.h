/* A configuration as CMake variables, for include(). cml-files(5) gives the form. */
#ifndef INTERPRETER_FILES_CMAKE_H
#define INTERPRETER_FILES_CMAKE_H

#include "interpreter/engine/engine.h"

void cmake_write(const Engine *engine, Buffer *out);

#endif
