// The README's example against an empty program with the same third-party headers.

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <set>
#include <stdexcept>
#include <string>

#include "suite.hpp"

namespace fs = std::filesystem;

namespace {

fs::path write_empty_program() {
  std::set<std::string> includes;
  for (const auto& entry :
       fs::recursive_directory_iterator(fs::path(CURVEBEAM_SOURCE) / "include")) {
    std::ifstream header(entry.path());
    for (std::string line; entry.is_regular_file() && std::getline(header, line);) {
      const bool is_foreign =
          line.starts_with("#include <") && !line.starts_with("#include <curvebeam");
      if (is_foreign && line.find('/') != std::string::npos) includes.insert(line.substr(9));
    }
  }
  fs::path file = fs::path(CURVEBEAM_BENCHMARK_OUTPUT) / "empty.cpp";
  std::ofstream program(file);
  for (const std::string& name : includes)
    program << "#if __has_include(" << name << ")\n#include " << name << "\n#endif\n";
  program << "int main() {}\n";
  return file;
}

int compile(const fs::path& source) {
  const std::string command = std::string(CURVEBEAM_COMPILE_COMMAND) + " -c \"" + source.string() +
                              "\" -o \"" + CURVEBEAM_BENCHMARK_OUTPUT + "/compiled.o\"";
  const int status = std::system(command.c_str());  // NOLINT(cert-env33-c,concurrency-mt-unsafe)
  if (status != 0) throw std::runtime_error("this failed: " + command);
  return status;
}

}  // namespace

void add_compilation(bench::Suite& suite) {
  suite.time(
      "compile/empty", [] { return compile(write_empty_program()); }, 0.01, 2);
  suite.time(
      "compile/example",
      [] { return compile(fs::path(CURVEBEAM_SOURCE) / "examples/quick_start.cpp"); }, 0.01, 2);
  suite.summarise("Compiling at -O2", [&suite] {
    suite.compare("the README's example over an empty program", "compile/example", "compile/empty",
                  "at most 3");
  });
}
