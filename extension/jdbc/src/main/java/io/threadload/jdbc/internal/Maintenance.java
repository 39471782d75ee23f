package io.threadload.jdbc.internal;

import java.sql.SQLException;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The maintenance thread's loop: it keeps the leases, counts the rows and their retries, and asks for a scan once in each
 * {@code poll-interval} unless the count says that there is nothing to find. It runs none of the application's code, so no
 * handler, listener or mapper can make it miss a renewal.
 */
final class Maintenance {
    /** Counting many rows takes time, so it pauses this many times as long afterwards. */
    private static final int PAUSE_AFTER_COUNT = 50;

    private static final long SILENT_NANOS = TimeUnit.SECONDS.toNanos(5);

    private final Database database;
    private final ItemTable items;
    private final Leases leases;
    private final ScanSchedule scans;
    private final long pollNanos;
    private final Wakeup wakeup = new Wakeup();
    private long nextBalance = System.nanoTime();
    private long nextPoll = nextBalance;
    private long nextCount = nextBalance;
    private volatile long lag;
    private volatile Retries retries = Retries.NONE;
    private volatile @Nullable Long askedAt;
    private volatile @Nullable String problem;

    Maintenance(Database database, ItemTable items, Leases leases, ScanSchedule scans, JdbcSettings settings) {
        this.database = database;
        this.items = items;
        this.leases = leases;
        this.scans = scans;
        pollNanos = settings.pollInterval().toNanos();
    }

    void balanceSoon() {
        wakeup.signal();
    }

    void runOnce() throws SQLException {
        long now = System.nanoTime();
        if (wakeup.await(Math.min(nextPoll - now, hasLeases() ? nextBalance - now : pollNanos))) {
            nextBalance = now;
        }
        long start = System.nanoTime();
        if (start - nextPoll < 0 && (start - nextBalance < 0 || !hasLeases())) {
            return;
        }
        askedAt = start;
        try {
            database.forPool(session -> work(session, start));
            problem = null;
        } catch (SQLException e) {
            SQLException failure = SqlErrors.forHealth(e);
            problem = failure.getMessage();
            throw failure;
        } finally {
            askedAt = null;
        }
    }

    private boolean hasLeases() {
        return leases.role() != Leases.Role.PUBLISHER;
    }

    private long work(Session session, long start) throws SQLException {
        if (hasLeases() && start - nextBalance >= 0) {
            long wait = leases.balance(session);
            nextBalance = System.nanoTime() + wait;
        }
        if (start - nextPoll >= 0) {
            if (start - nextCount >= 0 || lag == 0) {
                long before = System.nanoTime();
                lag = items.count(session);
                LeaseSet valid = leases.valid();
                retries = lag == 0 || valid.isEmpty() ? Retries.NONE : items.countRetries(session, valid);
                nextCount = start + PAUSE_AFTER_COUNT * (System.nanoTime() - before);
            }
            if (lag > 0) {
                scans.request();
            }
            nextPoll = start + pollNanos;
        }
        return lag;
    }

    long lag() {
        return lag;
    }

    Retries retries() {
        return retries;
    }

    Optional<String> healthProblem() {
        Long since = askedAt;
        return Optional.ofNullable(problem)
                .or(() -> since != null && System.nanoTime() - since > SILENT_NANOS
                        ? Optional.of("its database, or its pool of connections, has not answered for 5 s")
                        : Optional.empty());
    }
}
