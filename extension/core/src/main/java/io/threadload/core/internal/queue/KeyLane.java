package io.threadload.core.internal.queue;

import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Entries by ascending rank. Most come and go in that order already, and only the others pay for a tree. */
final class KeyLane {
    private static final Comparator<KeyNode> BY_RANK = (one, other) ->
            one.rank != other.rank ? Long.compare(one.rank, other.rank) : Long.compare(one.arrival, other.arrival);

    private final ArrayDeque<KeyNode> inOrder = new ArrayDeque<>(0);
    private final TreeSet<KeyNode> others = new TreeSet<>(BY_RANK);

    void add(KeyNode node) {
        KeyNode last = inOrder.peekLast();
        if (last == null || last.rank <= node.rank) {
            inOrder.add(node);
        } else {
            others.add(node);
        }
        node.lane = this;
    }

    @Nullable
    KeyNode peek() {
        return earlier(inOrder.peek(), others.isEmpty() ? null : others.first());
    }

    void remove(KeyNode node) {
        node.lane = null;
        if (inOrder.peek() == node) {
            inOrder.remove();
        } else if (!others.remove(node)) {
            // A search of the deque for each of many removals would take quadratic time.
            others.addAll(inOrder);
            inOrder.clear();
            others.remove(node);
        }
    }

    static @Nullable KeyNode earlier(@Nullable KeyNode one, @Nullable KeyNode other) {
        return one == null || (other != null && other.rank < one.rank) ? other : one;
    }
}
