// Numeric Arrow arrays and streams, through the PyCapsule interface and without a copy.
#include <cstdint>
#include <string>

#include "python/bindings.h"

namespace nvec::python {
namespace {

// The layouts that the Arrow C data interface prescribes.
struct Schema {
  const char *format, *name, *metadata;
  std::int64_t flags, child_count;
  Schema **children, *dictionary;
  void (*release)(Schema*);
  void* private_data;
};

struct Chunk {
  std::int64_t length, null_count, offset, buffer_count, child_count;
  const void** buffers;
  Chunk **children, *dictionary;
  void (*release)(Chunk*);
  void* private_data;
};

struct Stream {
  int (*get_schema)(Stream*, Schema*);
  int (*get_next)(Stream*, Chunk*);
  const char* (*get_last_error)(Stream*);
  void (*release)(Stream*);
  void* private_data;
};

template <class T>
struct Owned : T {
  Owned() : T{} {}
  Owned(const Owned&) = delete;
  Owned& operator=(const Owned&) = delete;
  ~Owned() {
    if (this->release != nullptr) this->release(this);
  }
};

template <class T>
T& unwrap(nb::handle capsule, const char* name) {
  void* pointer = PyCapsule_GetPointer(capsule.ptr(), name);
  if (pointer == nullptr) throw nb::python_error();
  return *static_cast<T*>(pointer);
}

// A table of one column, as DuckDB gives, stands for that column.
bool is_one_column(const Schema& schema) {
  return std::string_view(schema.format) == "+s" && schema.child_count == 1;
}

const char* numpy_type(const Schema& schema) {
  if (is_one_column(schema) && !is_one_column(*schema.children[0]))
    return numpy_type(*schema.children[0]);
  constexpr std::string_view formats = "cCsSiIlLefg";
  constexpr const char* types[] = {"i1", "u1", "i2", "u2", "i4", "u4",
                                   "i8", "u8", "f2", "f4", "f8"};
  const std::size_t place = formats.find(schema.format[0]);
  if (place == std::string_view::npos || schema.format[1] != 0 || schema.dictionary != nullptr) {
    throw nb::type_error(("expected one Arrow column of integers or floats, not format '" +
                          std::string(schema.format) + "'; cast it to float64")
                             .c_str());
  }
  return types[place];
}

// (bytes, NumPy type, validity bits or None, first bit)
nb::tuple describe(const Schema& schema, const Chunk& whole, nb::handle owner) {
  const char* type = numpy_type(schema);
  const bool nested = is_one_column(schema);
  if (nested && whole.null_count != 0 && whole.buffers[0] != nullptr) {
    throw nb::type_error("a struct with null rows is no column; pass its field");
  }
  const Chunk& chunk = nested ? *whole.children[0] : whole;
  const auto first = static_cast<std::size_t>(chunk.offset + (nested ? whole.offset : 0));
  const auto length = static_cast<std::size_t>(whole.length);
  const auto width = static_cast<std::size_t>(type[1] - '0');
  const auto* values = static_cast<const std::uint8_t*>(chunk.buffers[1]);
  const auto* bits = static_cast<const std::uint8_t*>(chunk.buffers[0]);
  const bool has_nulls = chunk.null_count != 0 && bits != nullptr;
  return nb::make_tuple(
      array_of(values + first * width, length * width, owner), type,
      has_nulls ? array_of(bits + first / 8, (first % 8 + length + 7) / 8, owner) : nb::none(),
      first % 8);
}

nb::list arrow_chunks(nb::handle source) {
  nb::list chunks;
  if (nb::hasattr(source, "__arrow_c_array__")) {
    const nb::object capsules = source.attr("__arrow_c_array__")();
    const Schema& schema = unwrap<Schema>(capsules[0], "arrow_schema");
    const Chunk& chunk = unwrap<Chunk>(capsules[1], "arrow_array");
    numpy_type(schema);
    if (chunk.length != 0) chunks.append(describe(schema, chunk, capsules));
    return chunks;
  }
  const nb::object capsule = source.attr("__arrow_c_stream__")();
  Stream& stream = unwrap<Stream>(capsule, "arrow_array_stream");
  const auto check = [&](int status) {
    if (status == 0) return;
    const char* cause = stream.get_last_error(&stream);
    throw std::runtime_error(std::string("the Arrow stream failed: ") +
                             (cause == nullptr ? "no cause given" : cause));
  };
  Owned<Schema> schema;
  check(stream.get_schema(&stream, &schema));
  numpy_type(schema);
  while (true) {
    auto next = std::make_unique<Owned<Chunk>>();
    Chunk& chunk = *next;
    check(without_gil([&] { return stream.get_next(&stream, &chunk); }));
    if (chunk.release == nullptr) return chunks;
    if (chunk.length != 0) chunks.append(describe(schema, chunk, owner_of(std::move(next))));
  }
}

}  // namespace

void bind_arrow(nb::module_& module) { module.def("arrow_chunks", arrow_chunks); }

}  // namespace nvec::python
