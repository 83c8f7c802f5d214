#include <doctest/doctest.h>

#include <curvebeam/io/write_file.hpp>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <random>
#include <sstream>
#include <string>

#if __has_include(<sys/resource.h>)
#include <fcntl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include <csignal>
#endif

namespace cb = curvebeam;
namespace fs = std::filesystem;
using cb::detail::write_file;

namespace {

struct EmptyFolder {
  fs::path folder =
      fs::temp_directory_path() / ("curvebeam-test-" + std::to_string(std::random_device{}()));
  fs::path file = folder / "path.csv";

  EmptyFolder() { fs::create_directory(folder); }
  ~EmptyFolder() { fs::remove_all(folder); }

  auto entries() const { return std::distance(fs::directory_iterator(folder), {}); }

  std::string contents() const {
    std::ostringstream bytes;
    bytes << std::ifstream(file, std::ios::binary).rdbuf();
    return bytes.str();
  }
};

}  // namespace

TEST_CASE_FIXTURE(EmptyFolder, "write_file creates and replaces a file, and leaves nothing else") {
  write_file(file, "first\r\nversion\n");
  CHECK(contents() == "first\r\nversion\n");
  write_file(file, "second");
  CHECK(contents() == "second");
  CHECK(entries() == 1);
}

TEST_CASE_FIXTURE(EmptyFolder, "write_file names a path that it cannot write") {
  std::string complaint;
  try {
    write_file(folder / "absent" / "path.csv", "text");
  } catch (const cb::FileError& error) {
    complaint = error.what();
  }
  CHECK(complaint.find("path.csv\": ") != std::string::npos);
  CHECK_THROWS_AS(write_file(folder, "text"), cb::FileError);
  CHECK(entries() == 0);
}

#if __has_include(<sys/resource.h>)

TEST_CASE_FIXTURE(EmptyFolder, "write_file leaves the old file whole when room runs out") {
  write_file(file, "old");
  rlimit before{};
  REQUIRE(getrlimit(RLIMIT_FSIZE, &before) == 0);
  const rlimit small{1000, before.rlim_max};
  const auto handler = std::signal(SIGXFSZ, SIG_IGN);
  REQUIRE(setrlimit(RLIMIT_FSIZE, &small) == 0);
  CHECK_THROWS_AS(write_file(file, std::string(2000, 'x')), cb::FileError);
  setrlimit(RLIMIT_FSIZE, &before);
  std::signal(SIGXFSZ, handler);
  CHECK(contents() == "old");
  CHECK(entries() == 1);
}

TEST_CASE_FIXTURE(EmptyFolder, "write_file keeps permissions and symbolic links") {
  const fs::perms owner_only = fs::perms::owner_read | fs::perms::owner_write;
  write_file(file, "old");
  fs::permissions(file, owner_only);
  fs::create_symlink(file.filename(), folder / "link");
  write_file(folder / "link", "new");
  CHECK(contents() == "new");
  CHECK(fs::is_symlink(folder / "link"));
  CHECK(fs::status(file).permissions() == owner_only);
}

TEST_CASE_FIXTURE(EmptyFolder, "write_file writes into a pipe instead of replacing it") {
  REQUIRE(mkfifo(file.c_str(), S_IRUSR | S_IWUSR) == 0);
  const int reader = open(file.c_str(), O_RDONLY | O_NONBLOCK);
  REQUIRE(reader >= 0);
  write_file(file, "text");
  std::string received(4, ' ');
  CHECK(read(reader, received.data(), received.size()) == 4);
  close(reader);
  CHECK(received == "text");
  CHECK(fs::is_fifo(file));
}

#endif
