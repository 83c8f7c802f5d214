#pragma once

// Macros, so that a program can test them with #if. The build reads the version from here.
#define CURVEBEAM_VERSION_MAJOR 0
#define CURVEBEAM_VERSION_MINOR 2
#define CURVEBEAM_VERSION_PATCH 0
