package io.threadload.jdbc.internal;

import io.threadload.spi.PoolDefinition;

/** What the publishers and the threads of one pool share. */
record TableContext(
        PoolDefinition pool,
        JdbcSettings settings,
        Database database,
        ItemTable items,
        RowFormat format,
        Wakeup wakeup,
        ScanSchedule scans,
        Leases leases,
        Completions completions) {
    static TableContext of(PoolDefinition pool, JdbcSettings settings) {
        Database database = new Database(pool, settings);
        ItemTable items = new ItemTable(pool.name());
        Wakeup wakeup = new Wakeup();
        ScanSchedule scans = new ScanSchedule(wakeup, settings);
        return new TableContext(
                pool,
                settings,
                database,
                items,
                new RowFormat(pool, settings),
                wakeup,
                scans,
                new Leases(pool.name(), settings, scans::request),
                new Completions(database, items, wakeup));
    }
}
