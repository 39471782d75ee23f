package io.threadload.jdbc.internal;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The ids that scans have found, and the choice of which to load next. Only the receiving thread uses it.
 *
 * <p>For each key, what is in memory followed by what is listed here is always the oldest of its rows, in order. A key may
 * have only so many rows in memory, so a slow one cannot take all the room; its further rows are <em>deferred</em>, and
 * the next scan skips that key. When a row stays in the table, its key is <em>halted</em>: none of its later rows runs,
 * and once all have left memory, the key is forgotten and found anew by a scan.
 *
 * <p>The bytes in memory are bounded too, in all and for each key. The row that crosses a bound is still admitted, so a row of
 * any size has its turn.
 */
final class ScannedRows {
    /** A row takes several times its size while it is read, and other pools have the same allowance. */
    private static final long MOST_BYTES =
            Math.min(64 << 20, Runtime.getRuntime().maxMemory() / 16);

    private final int rowsPerKey;
    private final long bytesPerKey;
    private final Deque<RowRef> due = new ArrayDeque<>();
    private final Deque<RowRef> ready = new ArrayDeque<>();
    private final Map<Long, KeyState> keys = new HashMap<>();
    private final Set<KeyState> withDeferred = new LinkedHashSet<>();
    private final Set<Long> inMemory = new HashSet<>();
    private final ScanSchedule scans;
    private final Function<Admitted, Delivery> deliveries;
    private long bytesInMemory;
    private long turns;
    private int takes;

    /** A row that may be loaded, with the state of its key and its place there. */
    record Admitted(RowRef row, @Nullable KeyState key, long place) {}

    ScannedRows(int capacity, int threads, ScanSchedule scans, Function<Admitted, Delivery> deliveries) {
        // If all workers but one hang, each on its own key, there is still room for the rows of other keys.
        rowsPerKey = Math.max(1, capacity / threads);
        bytesPerKey = Math.max(1, MOST_BYTES / threads);
        this.scans = scans;
        this.deliveries = deliveries;
    }

    boolean hasReady() {
        return !ready.isEmpty();
    }

    boolean hasDue() {
        return !due.isEmpty();
    }

    boolean hasDeferred() {
        return !withDeferred.isEmpty();
    }

    /** Whether the rows in memory are so large that no other may join them. */
    boolean isFull() {
        return bytesInMemory >= MOST_BYTES;
    }

    private boolean isFull(KeyState key) {
        return key.inMemory() >= rowsPerKey || key.bytesInMemory() >= bytesPerKey;
    }

    int rowsInMemory() {
        return inMemory.size();
    }

    long[] deferredKeys() {
        return withDeferred.stream().mapToLong(key -> key.hash).toArray();
    }

    /** Takes the result of a scan that skipped the {@link #deferredKeys}. */
    void replaceReady(List<RowRef> rows) {
        ready.clear();
        rows.stream().filter(row -> !inMemory.contains(row.id())).forEach(ready::add);
    }

    void replaceDue(List<RowRef> rows) {
        due.clear();
        rows.stream().filter(row -> !inMemory.contains(row.id())).forEach(due::add);
    }

    /** Takes up to so many rows into memory. Each must come back through {@link #release}. */
    List<Delivery> take(int room) {
        List<Delivery> taken = new ArrayList<>();
        // Due rows get half of the room first, and every other time the odd place, so neither sort starves the other.
        takeDue((room + (takes++ & 1)) / 2, taken);
        takeReady(room, taken);
        takeDue(room, taken);
        return taken;
    }

    private void takeDue(int room, List<Delivery> taken) {
        while (taken.size() < room && !isFull() && !due.isEmpty()) {
            RowRef row = due.remove();
            admit(row, keyOf(row), taken);
        }
    }

    private void takeReady(int room, List<Delivery> taken) {
        for (KeyState key : List.copyOf(withDeferred)) {
            while (taken.size() < room && !isFull() && !isFull(key) && !key.deferred.isEmpty()) {
                admit(key.deferred.remove(), key, taken);
            }
            if (key.deferred.isEmpty()) {
                withDeferred.remove(key);
                scans.ready.request();
            }
        }
        while (taken.size() < room && !isFull() && !ready.isEmpty()) {
            RowRef row = ready.remove();
            KeyState key = keyOf(row);
            if (key != null && (isFull(key) || !key.deferred.isEmpty())) {
                key.deferred.add(row);
                withDeferred.add(key);
            } else {
                admit(row, key, taken);
            }
        }
    }

    private @Nullable KeyState keyOf(RowRef row) {
        return row.key() == null ? null : keys.computeIfAbsent(row.key(), KeyState::new);
    }

    /** A row that is not admitted is dropped. So are all its key's later rows, for the same reason. */
    private void admit(RowRef row, @Nullable KeyState key, List<Delivery> taken) {
        if (inMemory.contains(row.id())) {
            // Its state was changed by hand between two scans, so both have listed it.
            return;
        }
        if ((key == null || !key.isHalted()) && row.lease().addRow(row.id(), turns++)) {
            bytesInMemory += row.bytes();
            inMemory.add(row.id());
            taken.add(deliveries.apply(new Admitted(row, key, key == null ? 0 : key.enter(row))));
        } else if (key != null && key.inMemory() == 0 && key.deferred.isEmpty()) {
            keys.remove(key.hash);
        }
    }

    /** Forgets rows whose outcomes are in the table. */
    void release(List<Delivery> finished) {
        Set<Long> forgotten = new HashSet<>();
        for (Delivery delivery : finished) {
            inMemory.remove(delivery.id());
            bytesInMemory -= delivery.row().bytes();
            delivery.row().lease().removeRow(delivery.id());
            KeyState key = delivery.key();
            if (key != null && key.leave(delivery.row()) == 0 && (key.isHalted() || key.deferred.isEmpty())) {
                keys.remove(key.hash);
                if (key.isHalted()) {
                    withDeferred.remove(key);
                    forgotten.add(key.hash);
                }
            }
            if (delivery.staysInQueue() || (key != null && delivery.row().state() == RowRef.State.WAITING)) {
                scans.request();
            }
        }
        if (!forgotten.isEmpty()) {
            ready.removeIf(row -> forgotten.contains(row.key()));
            due.removeIf(row -> forgotten.contains(row.key()));
            scans.request();
        }
    }
}
