#include <doctest/doctest.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <curvebeam/core/list.hpp>
#include <memory>
#include <random>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

using curvebeam::detail::List;

TEST_CASE("a list does what a vector does") {
  std::mt19937 dice(1);
  List<std::string> list;
  std::vector<std::string> vector;
  for (int step = 0; step < 2000; ++step) {
    const std::string word(dice() % 40, static_cast<char>('a' + step % 26));
    const auto from = static_cast<std::ptrdiff_t>(dice() % (vector.size() + 1));
    const auto to = from + static_cast<std::ptrdiff_t>(dice() % (vector.size() + 1 - from));
    const std::size_t size = dice() % 20;
    switch (dice() % 7) {
      case 0:  // The element may lie in the room that is given up.
        list.push_back(list.empty() ? word : list.front());
        vector.push_back(vector.empty() ? word : vector.front());
        break;
      case 1:
        list.insert(list.begin() + from, word);
        vector.insert(vector.begin() + from, word);
        break;
      case 2:
        list.erase(list.begin() + from, list.begin() + to);
        vector.erase(vector.begin() + from, vector.begin() + to);
        break;
      case 3:
        list.resize(size);
        vector.resize(size);
        break;
      case 4:
        list.assign(size, word);
        vector.assign(size, word);
        break;
      case 5:
        list.append(List<std::string>{word, ""});
        vector.insert(vector.end(), {word, ""});
        break;
      default:
        List<std::string> copy(size, word);
        copy = list;
        REQUIRE(copy == list);
        list = std::move(copy);
    }
    REQUIRE(std::equal(list.begin(), list.end(), vector.begin(), vector.end()));
  }
}

TEST_CASE("a list aligns its elements for the widest lanes") {
  struct alignas(64) Lanes {
    double first;
  };
  List<Lanes> list;
  for (std::size_t size = 1; size < 100; size += 7) {
    list.resize(size);
    CHECK(reinterpret_cast<std::uintptr_t>(list.data()) % 64 == 0);
    CHECK(list.back().first == 0);
  }
}

TEST_CASE("a list whose copy fails lets go of what it has copied") {
  struct Fussy {
    std::shared_ptr<int> shared = std::make_shared<int>();
    Fussy() = default;
    Fussy(Fussy&&) = default;
    Fussy(const Fussy& other) : shared(other.shared) {
      if (shared.use_count() > 3) throw std::runtime_error("too many");
    }
  };
  const Fussy original;
  CHECK_THROWS_AS(List<Fussy>(5, original), std::runtime_error);
  CHECK(original.shared.use_count() == 1);
}
