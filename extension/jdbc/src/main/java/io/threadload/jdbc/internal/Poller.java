package io.threadload.jdbc.internal;

import io.threadload.codec.internal.MapperUnavailableException;
import io.threadload.spi.Inbox;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The receiving thread's loop: write what has finished, scan for ids when those at hand are used up, load as many rows as
 * the local pool has room for, and offer them.
 *
 * <p>A scan starts at the oldest row, and has to pass over blocked keys, other instances' buckets and index entries that
 * await vacuuming. It therefore lists far more ids than there is room for, which spreads that cost over many rows.
 */
final class Poller {
    private static final int READY_IN_SCAN = 50_000;
    private static final int WAITING_IN_SCAN = 1_000;

    /** A worker that gathers a batch makes room without finishing anything, and so without a signal. */
    private static final long LOOK_FOR_ROOM_NANOS = TimeUnit.MILLISECONDS.toNanos(10);

    private final Database database;
    private final ItemTable items;
    private final RowFormat format;
    private final Leases leases;
    private final ScanSchedule scans;
    private final Wakeup wakeup;
    private final Runnable balanceSoon;
    private final Duration horizon;
    private final Completions completions;
    private final ScannedRows scanned;

    /** Rows that the pool has not taken yet, as when their key is at its {@code key-capacity}. */
    private final Deque<Loaded> loaded = new ArrayDeque<>();

    /** The last scan for waiting rows stopped at its limit. */
    private boolean moreDue;

    private static final class Loaded {
        final Delivery delivery;
        final StoredRow row;

        @Nullable
        Object item;

        Loaded(Delivery delivery, StoredRow row) {
            this.delivery = delivery;
            this.row = row;
        }
    }

    Poller(TableContext context, Runnable balanceSoon) {
        this.balanceSoon = balanceSoon;
        database = context.database();
        items = context.items();
        format = context.format();
        leases = context.leases();
        scans = context.scans();
        wakeup = context.wakeup();
        completions = context.completions();
        horizon = context.settings().pollInterval().multipliedBy(2);
        scanned = new ScannedRows(
                context.pool().capacity(),
                Math.max(1, context.pool().maxThreads()),
                scans,
                admitted -> new Delivery(admitted, context.settings().completion(), completions));
    }

    void runOnce(Inbox inbox) throws SQLException, InterruptedException {
        if (leases.haveClosed()) {
            // Rows that wait for a busy worker would keep their buckets from moving.
            inbox.purge();
        }
        writeOutcomes();
        completions.report(inbox);
        if (inbox.isDraining()) {
            putBackLoaded();
            wakeup.await(Wakeup.LONGEST_SLEEP);
            return;
        }
        offerLoaded(inbox);
        int room = room(inbox);
        if (room > 0) {
            scanIfDue();
            load(scanned.take(room));
            offerLoaded(inbox);
        }
        wakeup.await(nanosToSleep(inbox));
    }

    private int room(Inbox inbox) {
        return scanned.isFull() ? 0 : inbox.room() - loaded.size();
    }

    private long nanosToSleep(Inbox inbox) {
        long nanos = loaded.isEmpty() && !scanned.hasDeferred() ? Wakeup.LONGEST_SLEEP : LOOK_FOR_ROOM_NANOS;
        if (room(inbox) <= 0) {
            return LOOK_FOR_ROOM_NANOS;
        }
        if (scanned.hasReady() || scanned.hasDue() || moreDue) {
            return 0;
        }
        return Math.min(nanos, Math.min(scans.ready.nanosUntilDue(), scans.waiting.nanosUntilDue()));
    }

    private void writeOutcomes() throws SQLException {
        List<Delivery> written = completions.write();
        scanned.release(written);
        if (written.stream()
                .map(delivery -> delivery.row().lease())
                .anyMatch(lease -> lease.isClosed() ? lease.canBeHandedOver() : !lease.isValid())) {
            balanceSoon.run();
        }
    }

    private void scanIfDue() throws SQLException {
        try {
            if (!scanned.hasDue() && (moreDue || scans.waiting.nanosUntilDue() <= 0)) {
                scanWaiting();
            }
            if ((!scanned.hasReady() || scans.isListStale()) && scans.ready.nanosUntilDue() <= 0) {
                scanReady();
            }
        } catch (SQLException | RuntimeException e) {
            scans.request();
            throw e;
        }
    }

    private void scanWaiting() throws SQLException {
        scans.waiting.begin();
        LeaseSet valid = leases.valid();
        int limit = WAITING_IN_SCAN + scanned.rowsInMemory();
        List<ItemTable.Waiting> found =
                scan(scans.waiting, valid, limit, session -> items.scanWaiting(session, valid, horizon, limit));
        List<RowRef> due = found.stream()
                .takeWhile(waiting -> waiting.left().compareTo(Duration.ZERO) <= 0)
                .map(ItemTable.Waiting::row)
                .toList();
        scanned.replaceDue(due);
        moreDue = due.size() == limit;
        if (due.size() < found.size()) {
            scans.waiting.planIn(found.get(due.size()).left().toNanos());
        }
        scans.lookAgainForCommit(scans.waiting);
    }

    private void scanReady() throws SQLException {
        scans.ready.begin();
        LeaseSet valid = leases.valid();
        int limit = READY_IN_SCAN + scanned.rowsInMemory();
        long[] except = scanned.deferredKeys();
        long start = System.nanoTime();
        List<RowRef> found = scan(scans.ready, valid, limit, session -> items.scanReady(session, valid, except, limit));
        scans.listed(System.nanoTime() - start);
        scanned.replaceReady(found);
        if (found.size() == limit) {
            scans.ready.request();
        }
        scans.lookAgainForCommit(scans.ready);
    }

    private <R> List<R> scan(ScanSchedule.Timer timer, LeaseSet valid, int limit, Session.Work<List<R>> query)
            throws SQLException {
        if (valid.isEmpty()) {
            return List.of();
        }
        return database.forPool(session -> {
            long start = System.nanoTime();
            List<R> found = query.run(session);
            timer.pauseAfter(found.size() < limit ? System.nanoTime() - start : 0);
            return found;
        });
    }

    private void load(List<Delivery> deliveries) throws SQLException {
        if (deliveries.isEmpty()) {
            return;
        }
        Map<Long, StoredRow> rows;
        try {
            rows = database.forPool(session -> items.load(session, deliveries));
        } catch (SQLException | RuntimeException | Error e) {
            deliveries.forEach(Delivery::leaveInTable);
            throw e;
        }
        for (Delivery delivery : deliveries) {
            StoredRow row = rows.get(delivery.id());
            if (row == null) {
                delivery.finish(Outcome.Simple.GONE);
            } else {
                delivery.loaded(row);
                loaded.add(new Loaded(delivery, row));
            }
        }
    }

    private void offerLoaded(Inbox inbox) throws InterruptedException {
        Set<Long> refusedKeys = new HashSet<>();
        for (Iterator<Loaded> rows = loaded.iterator(); rows.hasNext(); ) {
            Loaded next = rows.next();
            Long key = next.delivery.row().key();
            if (!next.delivery.isWanted() || (!refusedKeys.contains(key) && offer(next, inbox))) {
                rows.remove();
            } else {
                refusedKeys.add(key);
            }
        }
    }

    /** Returns false if the row has to be offered again. */
    private boolean offer(Loaded next, Inbox inbox) throws InterruptedException {
        Object item = next.item;
        if (item == null) {
            try {
                item = format.read(next.row.type(), next.row.value());
                next.item = item;
            } catch (MapperUnavailableException e) {
                throw e;
            } catch (RuntimeException | LinkageError | StackOverflowError | AssertionError e) {
                next.delivery.markUnreadable();
                inbox.unreadable(next.row.value(), e, next.delivery);
                return true;
            }
        }
        return inbox.offer(next.delivery.row().key(), item, next.delivery, Duration.ZERO);
    }

    private void putBackLoaded() {
        loaded.forEach(row -> row.delivery.leaveInTable());
        loaded.clear();
    }

    /** Writes the last outcomes, once the workers have ended. */
    void finish() throws SQLException {
        putBackLoaded();
        writeOutcomes();
    }
}
