// Columns of doubles: the non-owning views that batch functions take, and an owning array.
#pragma once

#include <concepts>
#include <cstddef>
#include <new>
#include <type_traits>
#include <vector>

namespace nvec {

/// An input column: a view of contiguous doubles of any alignment, or one number held by value.
/// A column of length 1 is broadcast to every row. The default is the number 0.
class Column {
 public:
  constexpr Column() = default;

  template <class Number>
  requires std::is_arithmetic_v<Number>
  constexpr Column(Number value) : value_(static_cast<double>(value)) {}

  constexpr Column(const double* data, std::size_t size) : data_(data), size_(size) {}

  /// Views a std::vector, std::array, std::span, Array or the like, which must outlive the view.
  template <class Range>
  requires requires(const Range& range) {
    { range.data() } -> std::convertible_to<const double*>;
  }
  constexpr Column(const Range& range) : Column(range.data(), range.size()) {}

  [[nodiscard]] constexpr const double* data() const { return data_ != nullptr ? data_ : &value_; }
  [[nodiscard]] constexpr std::size_t size() const { return size_; }
  constexpr double operator[](std::size_t row) const { return data()[size_ == 1 ? 0 : row]; }

 private:
  const double* data_ = nullptr;
  std::size_t size_ = 1;
  double value_ = 0;
};

/// An output column: a writable view of contiguous doubles of any alignment.
/// The default, `{}`, means that this output is not wanted.
class OutColumn {
 public:
  constexpr OutColumn() = default;
  constexpr OutColumn(double& value) : OutColumn(&value, 1) {}
  constexpr OutColumn(double* data, std::size_t size) : data_(data), size_(size), wanted_(true) {}

  /// Views a std::vector, std::array, std::span, Array or the like, which must outlive the view.
  template <class Range>
  requires(!std::same_as<std::remove_cvref_t<Range>, OutColumn>) && requires(Range& range) {
    { range.data() } -> std::same_as<double*>;
  }
  // NOLINTNEXTLINE(bugprone-forwarding-reference-overload): the constraint excludes copies.
  constexpr OutColumn(Range&& range) : OutColumn(range.data(), range.size()) {}

  [[nodiscard]] constexpr double* data() const { return data_; }
  [[nodiscard]] constexpr std::size_t size() const { return size_; }
  [[nodiscard]] constexpr bool wanted() const { return wanted_; }

 private:
  double* data_ = nullptr;
  std::size_t size_ = 0;
  bool wanted_ = false;
};

namespace detail {

template <class T>
struct CacheLineAllocator {
  using value_type = T;
  static constexpr std::align_val_t alignment{64};

  CacheLineAllocator() = default;
  template <class U>
  constexpr CacheLineAllocator(const CacheLineAllocator<U>& /*other*/) {}

  T* allocate(std::size_t n) { return static_cast<T*>(::operator new(n * sizeof(T), alignment)); }
  void deallocate(T* p, std::size_t /*n*/) { ::operator delete(p, alignment); }
  bool operator==(const CacheLineAllocator&) const = default;
};

}  // namespace detail

/// An owning column that starts on a cache line.
using Array = std::vector<double, detail::CacheLineAllocator<double>>;

}  // namespace nvec
