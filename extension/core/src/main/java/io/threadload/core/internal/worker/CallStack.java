package io.threadload.core.internal.worker;

import io.threadload.core.internal.call.Call;
import io.threadload.core.internal.call.ContextCall;
import io.threadload.core.internal.call.PacedCall;
import io.threadload.core.internal.call.Pacer;
import io.threadload.core.internal.call.RetryPolicy;
import io.threadload.core.internal.call.RetryingCall;
import io.threadload.core.internal.call.Sampler;
import io.threadload.core.internal.call.TimeLimitedCall;
import io.threadload.core.internal.call.TimedCall;
import io.threadload.core.internal.call.WatchedCall;
import io.threadload.core.internal.lifecycle.WorkerHandle;
import io.threadload.core.internal.settings.Setting;
import io.threadload.core.internal.settings.Settings;

/**
 * Stacks the decorators that a pool's settings ask for. From the outside in, an item passes:
 *
 * <pre>
 * PacedCall → TimedCall → a dispatcher → RetryingCall → HandlerRunner
 *           → WatchedCall → ContextCall → WrappedCall → TimeLimitedCall → the handler
 * </pre>
 *
 * A container puts the request scope directly around the handler, because init and stop need it too.
 */
record CallStack(PoolContext pool, WorkerHandle worker, Pacer pacer) {

    /** Decorates the calls of all handlers of an item, or of a batch. */
    Call aroundItem(Call dispatcher) {
        Sampler sampler = pool.sampler();
        Call call = sampler == null ? dispatcher : new TimedCall(dispatcher, sampler, pool.log());
        return pacer.limiter() == null ? call : new PacedCall(call, pacer);
    }

    /** Decorates a try together with the stop and init that follow its failure. */
    Call aroundRestart(Call call, HandlerDefinition handler) {
        Settings settings = pool.settings();
        return settings.get(Setting.RETRIES) == 0
                ? call
                : new RetryingCall(call, handler.label(), new RetryPolicy(settings), pacer, worker, pool.recorder());
    }

    /** Decorates one try. */
    Call aroundTry(Call exec, HandlerDefinition handler) {
        Call call = exec;
        if (pool.settings().hasLimit(Setting.CALL_TIMEOUT)) {
            call = new TimeLimitedCall(
                    call, handler.label(), worker.deadline, pool.recorder().retries());
        }
        call = pool.wrapper().apply(call);
        if (pool.settings().get(Setting.PROPAGATE_CONTEXT)) {
            call = new ContextCall(call);
        }
        if (pool.settings().hasLimit(Setting.STALL_TIMEOUT)) {
            call = new WatchedCall(call, worker);
        }
        return call;
    }
}
