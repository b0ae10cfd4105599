find_package(EXPAT REQUIRED)
find_package(FastFloat REQUIRED)
find_package(fmt REQUIRED)
find_package(LibArchive REQUIRED)
find_package(ZLIB REQUIRED)
find_library(NVEC_ZSTD_LIBRARY zstd REQUIRED)

add_library(nvec_io STATIC
  # Bytes and text
  compress.cpp decompress.cpp encoding.cpp file.cpp output.cpp report.cpp source.cpp text.cpp
  unpack.cpp
  # Cells
  coordinate.cpp number.cpp speed.cpp stamp_reader.cpp timestamp.cpp
  # Tables, and the formats that are converted to them
  conversion.cpp dataset.cpp gpx.cpp nmea.cpp plt.cpp record.cpp record_plain.cpp rows.cpp
  sniff.cpp table.cpp top_lines.cpp xml.cpp
  # What the columns mean
  date_order.cpp find_position.cpp find_time.cpp id_columns.cpp names.cpp number_columns.cpp
  position_columns.cpp survey.cpp time_clues.cpp time_columns.cpp
  # Passes over the rows
  id_table.cpp layout.cpp pipeline.cpp points.cpp row_writer.cpp scan.cpp watched_task.cpp)
nvec_configure(nvec_io)
target_link_libraries(nvec_io
  PUBLIC nvec fmt::fmt
  PRIVATE EXPAT::EXPAT FastFloat::fast_float LibArchive::LibArchive ZLIB::ZLIB ${NVEC_ZSTD_LIBRARY})

# Live feeds, and results as tables of their own, GeoJSON or GPX
target_sources(nvec_io PRIVATE document.cpp feed.cpp item_writer.cpp line_writer.cpp
                               row_points.cpp track_names.cpp)
