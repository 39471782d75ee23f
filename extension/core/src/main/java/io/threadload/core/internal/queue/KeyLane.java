package io.threadload.core.internal.queue;

import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Entries by ascending rank. Most come and go in that order already, and only the others pay for a heap. */
final class KeyLane {
    private static final Comparator<KeyNode> BY_RANK = (one, other) ->
            one.rank != other.rank ? Long.compare(one.rank, other.rank) : Long.compare(one.arrival, other.arrival);

    private final ArrayDeque<KeyNode> inOrder = new ArrayDeque<>(0);
    private final PriorityQueue<KeyNode> others = new PriorityQueue<>(1, BY_RANK);

    /** Entries move here when one leaves out of turn, because the other two would have to be searched for each such. */
    private final TreeSet<KeyNode> searchable = new TreeSet<>(BY_RANK);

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
        return earlier(earlier(inOrder.peek(), others.peek()), searchable.isEmpty() ? null : searchable.first());
    }

    void remove(KeyNode node) {
        node.lane = null;
        if (inOrder.peek() == node) {
            inOrder.remove();
        } else if (others.peek() == node) {
            others.remove();
        } else if (!searchable.remove(node)) {
            while (!inOrder.isEmpty() || !others.isEmpty()) {
                searchable.add(inOrder.isEmpty() ? others.remove() : inOrder.remove());
            }
            searchable.remove(node);
        }
    }

    static @Nullable KeyNode earlier(@Nullable KeyNode one, @Nullable KeyNode other) {
        return one == null || (other != null && other.rank < one.rank) ? other : one;
    }
}
