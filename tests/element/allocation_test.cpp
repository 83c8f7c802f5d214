#include <doctest/doctest.h>

#include <atomic>
#include <cstddef>
#include <cstdlib>
#include <curvebeam/element.hpp>
#include <new>
#include <support/elements.hpp>

namespace cb = curvebeam;

namespace {

std::atomic<std::size_t> allocations{0};

template <class Law, class Scheme>
void check_march(const Law& law, const Scheme& scheme) {
  const std::size_t at_first = allocations;
  const cb::Element element{cb::Parabola{{0, 0}, 1, -1, 1}, law, scheme};
  const std::size_t before = allocations;
  // Large enough that an adaptive march has to split its prepared steps.
  const auto end = element.march({3, -5, 2});
  const std::size_t after = allocations;
  CHECK(before > at_first);
  CHECK(after == before);
  CHECK(end.displacement.rotation != 0);
}

TEST_CASE("a march allocates nothing") {
  const cb::Consistent law{cb::i_section(1, 0.2, 0.05, 0.5), 3000};
  check_march(law, cb::Adaptive{});
  check_march(law, cb::FiniteDifference{50});
}

}  // namespace

// Not inlined, or GCC takes the pairing of new with free for a mistake.
[[gnu::noinline]] void* operator new(std::size_t size, const std::nothrow_t& /*tag*/) noexcept {
  ++allocations;
  return std::malloc(size + 1);
}

[[gnu::noinline]] void* operator new(std::size_t size) {
  if (void* memory = operator new(size, std::nothrow)) return memory;
  throw std::bad_alloc();
}

[[gnu::noinline]] void operator delete(void* memory) noexcept { std::free(memory); }
[[gnu::noinline]] void operator delete(void* memory, std::size_t /*size*/) noexcept {
  std::free(memory);
}
