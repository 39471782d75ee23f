package io.threadload.core.internal.kind;

import io.threadload.core.internal.engine.ManagedPool;
import io.threadload.core.internal.engine.PoolSpec;
import io.threadload.core.internal.settings.Setting;
import io.threadload.core.internal.settings.Settings;
import io.threadload.spi.TransactionContext;
import io.threadload.spi.Transport;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;

/** A pool of an SPI kind whose settings have been read. Its {@link TransportDefinition} learns the spec through {@code created}. */
public record PreparedKind(
        Settings settings,
        boolean traced,
        Transport<?> transport,
        AtomicReference<PoolSpec> created,
        Supplier<Optional<TransactionContext>> transactions) {
    /** Makes the pool, whose facade is a {@link io.threadload.ThreadLoad}. Call it once. */
    public ManagedPool create(PoolSpec spec) {
        created.set(spec);
        Settings tracing = spec.settings().with(Setting.PROPAGATE_CONTEXT, true);
        PoolSpec whole = traced ? spec.withContexts(tracing, TraceHeaders::capture) : spec;
        return new TransportPool<>(whole, transport, transactions);
    }
}
