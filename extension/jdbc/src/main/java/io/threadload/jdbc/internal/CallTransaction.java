package io.threadload.jdbc.internal;

import io.threadload.RejectedItemException;
import io.threadload.spi.Action;
import io.threadload.spi.Receipt;
import io.threadload.spi.TransactionContext;
import java.lang.System.Logger.Level;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * The transaction of one handler call under {@code jdbc.completion=atomic}: a JTA one where the data source takes
 * part in those, and otherwise a local one on a single connection. Only the worker's thread uses it.
 *
 * <p>The rows are deleted last, just before the commit. If they are gone or their lease is another instance's, the
 * transaction rolls back, so of all the calls for one row at most one commits. Deleting them first would have a stopped
 * instance hold their locks against the one that takes over.
 *
 * <p>Where there is JTA but the data source has no part in it, the call has both transactions. The local one commits last, so
 * the rows stay if either fails.
 */
public final class CallTransaction {
    private static final ThreadLocal<CallTransaction> CURRENT = new ThreadLocal<>();
    private static final Set<String> ENDS_TRANSACTION = Set.of("commit", "rollback", "setAutoCommit");

    private final TableContext context;
    private final List<Delivery> deliveries;
    private final CompletableFuture<Boolean> committed = new CompletableFuture<>();
    private @Nullable Connection connection;

    /** This class commits the connection, and no transaction manager does. */
    private boolean local;

    private boolean wasAutoCommit;
    private boolean ended;
    private Phase phase = Phase.BEGINNING;

    /** How far it has come, which tells whose failure an exception is. */
    private enum Phase {
        BEGINNING,
        CALLING,
        /** The connection or the rows were lost, so nothing is known against the item. */
        CUT_OFF,
        COMMITTING
    }

    /** Whether the call has a JTA transaction, and whether the data source can take part in it. */
    private enum Jta {
        ABSENT,
        SEPARATE,
        MAY_ENLIST
    }

    private CallTransaction(TableContext context, List<Delivery> deliveries) {
        this.context = context;
        this.deliveries = deliveries;
    }

    static void around(TableContext context, List<Receipt> receipts, Action call) throws Exception {
        new CallTransaction(context, receipts.stream().map(Delivery.class::cast).toList()).run(call);
    }

    /** The calling handler's local transaction, if it has one on this data source. */
    @SuppressWarnings("ReferenceEquality") // Only the same object is known to lead to the same database.
    static Optional<CallTransaction> localOn(DataSource dataSource) {
        return Optional.ofNullable(CURRENT.get())
                .filter(call -> call.local && call.context.database().dataSource() == dataSource);
    }

    /** The connection, in a wrapper that cannot end the transaction. */
    public static Connection connectionForHandler() {
        CallTransaction call = CURRENT.get();
        if (call == null) {
            throw new IllegalStateException("Only a handler of a pool with jdbc.completion=atomic has a connection");
        }
        Connection target = call.connection();
        InvocationHandler guard = (proxy, method, arguments) -> {
            boolean toSavepoint = method.getName().equals("rollback") && method.getParameterCount() == 1;
            if (ENDS_TRANSACTION.contains(method.getName()) && !toSavepoint) {
                throw new SQLException("Thread Load ends this transaction: return to commit, or throw to roll back");
            }
            try {
                return method.getName().equals("close") ? null : method.invoke(target, arguments);
            } catch (InvocationTargetException e) {
                throw e.getCause();
            }
        };
        return (Connection)
                Proxy.newProxyInstance(Connection.class.getClassLoader(), new Class<?>[] {Connection.class}, guard);
    }

    Connection connection() {
        return Objects.requireNonNull(connection);
    }

    CompletionStage<Void> whenCommitted(String pool) {
        return committed.thenAccept(yes -> {
            if (!yes) {
                throw new RejectedItemException(pool, RejectedItemException.Reason.ROLLED_BACK);
            }
        });
    }

    private void run(Action call) throws Exception {
        try {
            callAndCommit(call);
            markCommitted();
        } catch (Exception e) {
            if (phase != Phase.CALLING
                    && (phase != Phase.COMMITTING || OutageException.isOutage(e) || OutageException.isConflict(e))) {
                deliveries.forEach(delivery -> delivery.cutOff(e));
            }
            throw e;
        } finally {
            if (committed.complete(false)) {
                haltLaterRows();
            }
        }
    }

    /**
     * If a key's next row committed before a failed one is marked as dead, a crash would have the failed one run after it.
     * The rows of this call may still run, in parts.
     */
    private void haltLaterRows() {
        Map<KeyState, Long> lastPlaces = new HashMap<>();
        for (Delivery delivery : deliveries) {
            KeyState key = delivery.key();
            if (key != null) {
                lastPlaces.put(key, delivery.place());
            }
        }
        lastPlaces.forEach((key, place) -> key.haltAt(place + 1));
    }

    /** Whatever the engine says of the call later, its rows are gone. */
    private void markCommitted() {
        deliveries.forEach(delivery -> delivery.finish(Outcome.Simple.GONE));
        committed.complete(true);
    }

    private void callAndCommit(Action call) throws Exception {
        try {
            Optional<TransactionContext> jta = context.pool().transactions();
            if (jta.isPresent()) {
                Jta joins = context.database().autoCommitOffMeansEnlisted() ? Jta.MAY_ENLIST : Jta.SEPARATE;
                jta.get().runInNew(() -> onConnection(call, joins));
            } else {
                onConnection(call, Jta.ABSENT);
            }
            if (local) {
                connection().commit();
                ended = true;
            }
        } catch (Exception | Error e) {
            rollBack(e);
            throw e;
        } finally {
            if (local) {
                giveBack();
            }
        }
    }

    /** The connection is borrowed before the call, so that a handler's failure to enlist another one is its own. */
    private void onConnection(Action call, Jta jta) throws Exception {
        Connection borrowed = context.database().borrow();
        connection = borrowed;
        try {
            wasAutoCommit = borrowed.getAutoCommit();
            local = wasAutoCommit || jta != Jta.MAY_ENLIST;
            if (wasAutoCommit) {
                borrowed.setAutoCommit(false);
            }
            callHandler(call);
            if (jta != Jta.ABSENT && context.database().status() != TransactionContext.Status.ACTIVE) {
                throw new IllegalStateException("The handler's transaction has timed out, or was marked for rollback");
            }
            phase = Phase.COMMITTING;
            deleteRows();
        } catch (Exception | Error e) {
            if (phase == Phase.CALLING && OutageException.isOutage(e) && !isValid(borrowed)) {
                // A handler may fail for want of another database, which is its own failure. Losing this one is not.
                phase = Phase.CUT_OFF;
            }
            throw e;
        } finally {
            if (!local) {
                giveBack();
            }
        }
    }

    private void callHandler(Action call) throws Exception {
        phase = Phase.CALLING;
        CURRENT.set(this);
        try {
            call.run();
        } finally {
            CURRENT.remove();
        }
    }

    private static boolean isValid(Connection used) {
        try {
            return used.isValid(Database.VALIDATION_SECONDS);
        } catch (SQLException e) {
            return false;
        }
    }

    private void deleteRows() throws SQLException {
        Session session = context.database().on(connection());
        if (session.dialect() == Dialect.POSTGRESQL) {
            // If this instance is stopped before its commit, the server ends the transaction and frees the rows.
            String millis = String.valueOf(context.settings().lease().toMillis());
            session.query("SELECT set_config('idle_in_transaction_session_timeout', ?, true)", row -> 0, millis);
        }
        if (context.items().delete(session, deliveries) != deliveries.size()) {
            phase = Phase.CUT_OFF;
            throw new IllegalStateException(
                    "Pool '" + context.pool().name() + "' rolls a call back, because its row was"
                            + " deleted or taken over by another instance meanwhile");
        }
    }

    private void rollBack(Throwable reason) {
        try {
            if (local && !ended) {
                connection().rollback();
                ended = true;
            }
        } catch (SQLException e) {
            reason.addSuppressed(e);
        }
    }

    private void giveBack() {
        try (Connection used = connection()) {
            // Switching auto-commit on would commit a transaction that is still open.
            if (ended && wasAutoCommit) {
                used.setAutoCommit(true);
            }
        } catch (SQLException e) {
            // The outcome of the call is settled, and the data source discards a broken connection.
            System.getLogger("io.threadload").log(Level.DEBUG, "Could not give a connection back", e);
        }
    }
}
