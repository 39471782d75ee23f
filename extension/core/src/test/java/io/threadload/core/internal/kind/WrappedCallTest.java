package io.threadload.core.internal.kind;

import static org.assertj.core.api.Assertions.assertThat;

import io.threadload.core.internal.outcome.BatchCallback;
import io.threadload.core.internal.outcome.Outcome;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class WrappedCallTest {

    @Test
    void aTransactionEndsWithoutTheInterruptThatItsCallLeftBehind() {
        List<Boolean> interrupted = new ArrayList<>();
        WrappedCall call = new WrappedCall(
                entry -> {
                    Thread.currentThread().interrupt();
                    return Outcome.failed(new InterruptedException());
                },
                (receipts, body) -> {
                    try {
                        body.run();
                    } finally {
                        interrupted.add(Thread.interrupted());
                    }
                });

        Outcome outcome = call.call(new BatchCallback(List.of(), 0).toEntry());

        assertThat(outcome.cause()).isInstanceOf(InterruptedException.class);
        assertThat(interrupted).containsExactly(false);
    }
}
