#pragma once

#include <exception>
#include <stdexcept>
#include <string>

namespace support {

template <class Exception, class Work>
Exception failure_of(const Work& work) {
  try {
    work();
  } catch (const Exception& error) {
    return error;
  }
  throw std::logic_error("it should have failed");
}

inline bool mentions(const std::exception& error, const char* words) {
  return std::string(error.what()).find(words) != std::string::npos;
}

}  // namespace support
