// What a spline works out on first use and keeps. All of it is safe to use from many threads.
#pragma once

#include <atomic>
#include <cstddef>
#include <memory>
#include <mutex>
#include <new>
#include <utility>

namespace splinecert::fast::detail {

/// Immutable values by key. Finding one takes no lock.
template <class Key, class Value>
class Cache {
 public:
  /// make() returns a std::unique_ptr<Value>.
  template <class Make>
  const Value& get(const Key& key, Make&& make) const {
    if (const Value* found = find(key)) return *found;
    const std::lock_guard lock(mutex_);
    if (const Value* found = find(key)) return *found;
    std::unique_ptr<Node> node(new Node{key, make(), nullptr});
    node->next = std::move(owner_);
    owner_ = std::move(node);
    head_.store(owner_.get(), std::memory_order_release);
    return *owner_->value;
  }

 private:
  struct Node {
    Key key;
    std::unique_ptr<Value> value;
    std::unique_ptr<Node> next;
  };

  const Value* find(const Key& key) const {
    for (const Node* node = head_.load(std::memory_order_acquire); node != nullptr; node = node->next.get()) {
      if (node->key == key) return node->value.get();
    }
    return nullptr;
  }

  mutable std::atomic<const Node*> head_ = nullptr;
  mutable std::unique_ptr<Node> owner_;
  mutable std::mutex mutex_;
};

/// A table that only saves time. It is built once enough points have come to pay for it, so a spline that is
/// hardly used costs no more than a copy.
template <class Table>
class Amortised {
 public:
  /// Null until it is built.
  const Table* find() const { return table_.load(std::memory_order_acquire); }

  /// Counts `points` more. The caller who brings the count to `price` builds the table, and nobody waits.
  template <class Make>
  const Table* get(std::size_t points, std::size_t price, Make&& make) const {
    if (const Table* table = find()) return table;
    const std::size_t before = points_.fetch_add(points, std::memory_order_relaxed);
    if (before >= price || before + points < price) return nullptr;
    try {
      owner_ = std::make_unique<Table>(make());
    } catch (const std::bad_alloc&) {
      return nullptr;
    }
    table_.store(owner_.get(), std::memory_order_release);
    return owner_.get();
  }

 private:
  mutable std::atomic<const Table*> table_ = nullptr;
  mutable std::atomic<std::size_t> points_ = 0;
  mutable std::unique_ptr<Table> owner_;
};

}  // namespace splinecert::fast::detail
