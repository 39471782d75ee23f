package io.threadload.jdbc.internal;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Types;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.UnaryOperator;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Runs this package's SQL on one connection. Values are only ever bound: a {@code long[]} becomes an array. */
record Session(Connection connection, Dialect dialect, UnaryOperator<String> expander) {
    private static final AtomicLong SERIAL = new AtomicLong();

    interface RowReader<R> {
        R read(ResultSet row) throws SQLException;
    }

    interface Work<R> {
        R run(Session session) throws SQLException;
    }

    PreparedStatement prepare(String template) throws SQLException {
        return connection.prepareStatement(expander.apply(template));
    }

    /**
     * H2 keeps the last result of each statement's queries, and in some versions goes on returning one that a concurrent
     * commit has outdated. It finds that result by the statement's text, so on H2 no text is used twice.
     */
    private PreparedStatement prepareToRead(String template) throws SQLException {
        return dialect == Dialect.H2
                ? connection.prepareStatement(expander.apply(template) + " /* " + SERIAL.incrementAndGet() + " */")
                : prepare(template);
    }

    <R> List<R> query(String template, RowReader<R> reader, @Nullable Object... values) throws SQLException {
        try (PreparedStatement statement = prepareToRead(template)) {
            execute(statement, template, values);
            try (ResultSet rows = statement.getResultSet()) {
                List<R> read = new ArrayList<>();
                while (rows.next()) {
                    read.add(reader.read(rows));
                }
                return read;
            }
        }
    }

    /** For a query of one row with one number. SQL's null is read as 0. */
    long number(String template, @Nullable Object... values) throws SQLException {
        return query(template, row -> row.getLong(1), values).get(0);
    }

    /** Returns how many rows it changed. */
    int update(String template, @Nullable Object... values) throws SQLException {
        try (PreparedStatement statement = prepareToRead(template)) {
            execute(statement, template, values);
            return statement.getUpdateCount();
        }
    }

    private void execute(PreparedStatement statement, String template, @Nullable Object[] values) throws SQLException {
        for (int i = 0; i < values.length; i++) {
            if (values[i] instanceof long[] numbers) {
                Long[] boxed = LongStream.of(numbers).boxed().toArray(Long[]::new);
                statement.setArray(i + 1, connection.createArrayOf("bigint", boxed));
            } else if (values[i] == null) {
                statement.setNull(i + 1, Types.VARCHAR);
            } else {
                statement.setObject(i + 1, values[i]);
            }
        }
        statement.execute();
        if (dialect == Dialect.POSTGRESQL && template.startsWith("{indexed}")) {
            statement.getMoreResults();
        }
    }

    /** Runs the work as one transaction on a connection that is in auto-commit mode, and leaves it in that mode. */
    <R> R inTransaction(Work<R> work) throws SQLException {
        connection.setAutoCommit(false);
        try {
            R result = work.run(this);
            connection.commit();
            connection.setAutoCommit(true);
            return result;
        } catch (SQLException | RuntimeException | Error e) {
            rollBack(e);
            throw e;
        }
    }

    /** Auto-commit is restored only after a rollback that worked, because switching it on commits. */
    private void rollBack(Throwable reason) {
        try {
            connection.rollback();
            connection.setAutoCommit(true);
        } catch (SQLException e) {
            reason.addSuppressed(e);
        }
    }

    /** How far {@code {now}} is behind. H2's clock stands still during a transaction, and the JVM's is the one that it reads. */
    Duration clockLag() throws SQLException {
        return dialect == Dialect.H2
                ? Duration.between(
                        query("SELECT {now}", row -> row.getObject(1, Instant.class))
                                .get(0),
                        Instant.now())
                : Duration.ZERO;
    }

    static @Nullable Long nullableLong(ResultSet row, int column) throws SQLException {
        long value = row.getLong(column);
        return row.wasNull() ? null : value;
    }

    /** The time from one timestamp column to another, which is how the database's clock becomes this JVM's. */
    static Duration between(ResultSet row, int from, int to) throws SQLException {
        return Duration.between(row.getObject(from, OffsetDateTime.class), row.getObject(to, OffsetDateTime.class));
    }
}
