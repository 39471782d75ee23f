package io.threadload.core.internal.kind;

import io.threadload.core.internal.call.Call;
import io.threadload.core.internal.outcome.BatchCallback;
import io.threadload.core.internal.outcome.Outcome;
import io.threadload.spi.CallWrapper;
import java.lang.reflect.UndeclaredThrowableException;

/** Makes a try through a transport's {@link CallWrapper}, inside the publisher's context. */
record WrappedCall(Call next, CallWrapper wrapper) implements Call {
    @Override
    public Outcome call(Object entry) {
        Outcome[] outcome = {Outcome.HANDED_BACK};
        try {
            wrapper.around(
                    BatchCallback.entriesOf(entry).stream()
                            .map(LocalPool::receiptOf)
                            .toList(),
                    () -> {
                        outcome[0] = next.call(entry);
                        // An interrupt that was meant for the call could close the connection that has to end it.
                        Thread.interrupted();
                        Throwable failure = outcome[0].cause();
                        if (failure instanceof Error error) {
                            throw error;
                        } else if (failure != null) {
                            throw failure instanceof Exception exception
                                    ? exception
                                    : new UndeclaredThrowableException(failure);
                        }
                    });
            return outcome[0];
        } catch (Throwable e) {
            return Outcome.failed(e);
        }
    }
}
