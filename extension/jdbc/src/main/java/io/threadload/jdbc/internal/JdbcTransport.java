package io.threadload.jdbc.internal;

import io.threadload.spi.Action;
import io.threadload.spi.CallWrapper;
import io.threadload.spi.Inbox;
import io.threadload.spi.PoolDefinition;
import io.threadload.spi.Transport;
import java.lang.System.Logger.Level;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * One pool's table. Publishers write rows through {@link Inserts}. Each row is in one of 64 buckets, chosen by its key, and
 * each bucket is leased to one instance, which is what keeps a key's rows from running side by side. The maintenance thread
 * keeps the {@link Leases}. The receiving thread, in {@link Poller}, reads the rows of those buckets into the local pool and
 * writes their outcomes. Reading changes no row, so there is nothing to undo after a crash.
 */
public final class JdbcTransport implements Transport<NewRow> {
    private static final long FIRST_PAUSE_NANOS = TimeUnit.MILLISECONDS.toNanos(2);

    private final TableContext context;
    private final Inserts inserts;
    private final Maintenance maintenance;
    private final Poller poller;

    /** Held by the receiving thread while it runs, so that {@link #close} keeps away from one that has not ended. */
    private final ReentrantLock receiving = new ReentrantLock();

    private volatile @Nullable Inbox inbox;

    JdbcTransport(PoolDefinition pool, JdbcSettings settings) {
        context = TableContext.of(pool, settings);
        inserts = new Inserts(pool.name(), context.database(), context.scans());
        maintenance = new Maintenance(context.database(), context.items(), context.leases(), context.scans(), settings);
        poller = new Poller(context, maintenance::balanceSoon);
    }

    /** Has what {@code publish} publishes to this pool written on the connection. */
    public void publishOn(Connection connection, Runnable publish) {
        inserts.publishOn(connection, publish);
    }

    public DeadRows deadRows() {
        return new DeadRows(context);
    }

    /** A database that is away does not stop the start: the maintenance thread tries again, and health is down. */
    @Override
    public void verify() {
        try {
            context.database().open();
        } catch (SQLException e) {
            if (!OutageException.isOutage(e) || OutageException.isRefusal(e)) {
                throw context.database()
                        .failure("set up the table " + context.settings().table(), e);
            }
            String pool = context.pool().name();
            System.getLogger("io.threadload").log(Level.WARNING, "Pool '" + pool + "' starts without its database", e);
        }
    }

    @Override
    public NewRow encode(@Nullable Object key, Object item) {
        return context.format().write(key, item);
    }

    @Override
    public boolean sendsOnPublisherThread() {
        return true;
    }

    @Override
    public CompletionStage<?> send(NewRow row) {
        return inserts.insert(List.of(row));
    }

    @Override
    public CompletionStage<?> sendAll(List<NewRow> rows) {
        return inserts.insert(rows);
    }

    @Override
    public Optional<Action> maintenance() {
        return Optional.of(maintenance::runOnce);
    }

    @Override
    public Optional<CallWrapper> callWrapper() {
        return context.settings().completion() == JdbcSettings.Completion.ATOMIC
                ? Optional.of((receipts, call) -> CallTransaction.around(context, receipts, call))
                : Optional.empty();
    }

    @Override
    public void receive(Inbox into) throws SQLException, InterruptedException {
        Leases.Role role = roleFor(into);
        if (context.leases().role() != role) {
            inbox = into;
            context.leases().become(role);
            maintenance.balanceSoon();
        }
        receiving.lock();
        try {
            poller.runOnce(into);
        } catch (SQLException e) {
            throw SqlErrors.forHealth(e);
        } finally {
            receiving.unlock();
        }
    }

    private static Leases.Role roleFor(Inbox inbox) {
        if (inbox.isDraining()) {
            return Leases.Role.LEAVING;
        }
        return inbox.canHandle() ? Leases.Role.WORKER : Leases.Role.STANDBY;
    }

    /** Waits for every row that is in the table now, also one that is delayed or was stored by another instance. */
    @Override
    public boolean awaitFinished(Duration timeout) throws InterruptedException {
        long deadline = System.nanoTime() + timeout.toNanos();
        Long highest = null;
        for (long pause = FIRST_PAUSE_NANOS; ; pause = Math.min(2 * pause, Wakeup.LONGEST_SLEEP)) {
            try {
                long upTo = highest == null ? context.database().forCaller(context.items()::highestId) : highest;
                highest = upTo;
                if (!context.database().forCaller(session -> context.items().hasUnfinishedUpTo(session, upTo))
                        && !context.completions().hasUnreported()) {
                    return true;
                }
            } catch (SQLException e) {
                if (!OutageException.isOutage(e)) {
                    throw context.database().failure("read its table", e);
                }
            }
            long left = deadline - System.nanoTime();
            if (left <= 0) {
                return false;
            }
            TimeUnit.NANOSECONDS.sleep(Math.min(pause, left));
        }
    }

    @Override
    public Optional<String> illness() {
        return maintenance.healthProblem();
    }

    @Override
    public int retrying() {
        return maintenance.retries().rows();
    }

    @Override
    public Duration longestRetry() {
        return maintenance.retries().longest();
    }

    @Override
    public Map<String, LongSupplier> gauges() {
        return Map.of("lag", maintenance::lag);
    }

    @Override
    public void close(Duration timeout) throws SQLException {
        Inbox used = inbox;
        try {
            if (used != null) {
                // A pool of connections may wait far longer than the timeout for a database that is away.
                SqlCall.within(timeout.toNanos(), "threadload-" + context.pool().name() + "-close", this::leave);
            }
        } finally {
            if (used != null) {
                context.completions().report(used);
            }
            context.format().close();
        }
    }

    private boolean leave() throws SQLException {
        if (!receiving.tryLock()) {
            return false;
        }
        try {
            poller.finish();
            return context.database().forPool(session -> {
                context.leases().leave(session);
                return true;
            });
        } finally {
            receiving.unlock();
        }
    }
}
