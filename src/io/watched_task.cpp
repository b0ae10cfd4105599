#include "cli/part.h"

namespace nvec::cli {
namespace {

using Committed = std::function<void(const io::Chunk&)>;

class WatchedTask final : public io::ChunkTask {
 public:
  WatchedTask(std::unique_ptr<io::ChunkTask> task, Committed committed)
      : task_(std::move(task)), committed_(std::move(committed)) {}

  void read(const io::Chunk& chunk, io::RowReader& rows) override { task_->read(chunk, rows); }
  void commit(const io::Chunk& chunk) override {
    task_->commit(chunk);
    if (chunk.rows > 0) committed_(chunk);
  }

 private:
  std::unique_ptr<io::ChunkTask> task_;
  Committed committed_;
};

}  // namespace

io::MakeTask watch_commits(const io::MakeTask& make_task, Committed committed) {
  return [make_task, committed = std::move(committed)] {
    return std::make_unique<WatchedTask>(make_task(), committed);
  };
}

}  // namespace nvec::cli
