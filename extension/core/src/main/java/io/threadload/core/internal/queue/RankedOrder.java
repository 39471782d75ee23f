package io.threadload.core.internal.queue;

import io.threadload.core.internal.outcome.Envelope;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Entries by rank, ties in order of arrival. A comparator that throws harms only that publish. */
abstract class RankedOrder<R> implements Order {
    record Ranked<R>(Object entry, R rank) {}

    final SortedBlocks<Ranked<R>> sorted;

    RankedOrder(Comparator<? super R> comparator) {
        this.sorted = new SortedBlocks<>((one, other) -> comparator.compare(one.rank(), other.rank()));
    }

    abstract R rankOf(Object subject);

    @Override
    public Ranked<R> prepare(Object entry, @Nullable Object key) {
        return new Ranked<>(entry, rankOf(Envelope.subjectOf(entry)));
    }

    @Override
    @SuppressWarnings("unchecked") // It came from prepare.
    public void add(Object prepared) {
        sorted.add((Ranked<R>) prepared);
    }

    @Override
    public @Nullable Object poll(ReaderState reader) {
        return nanosUntilReady() == 0 ? sorted.removeFirst().entry() : null;
    }

    @Override
    public @Nullable Object evict(Object newcomer) {
        if (sorted.size() == 0) {
            return null;
        }
        return sorted.wouldBeLast(prepare(newcomer, null))
                ? WorkQueue.NEWCOMER
                : sorted.removeLast().entry();
    }

    @Override
    public int size() {
        return sorted.size();
    }

    @Override
    public List<Object> removeIf(Predicate<Object> matches) {
        return sorted.removeIf(ranked -> matches.test(ranked.entry())).stream()
                .map(Ranked::entry)
                .toList();
    }
}
