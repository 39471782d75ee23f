package io.threadload.core.internal.executor;

import io.threadload.BoundedExecutor;
import io.threadload.Handler;
import io.threadload.Stats;
import io.threadload.core.internal.engine.Engine;
import io.threadload.core.internal.engine.ManagedPool;
import io.threadload.core.internal.engine.PoolSpec;
import io.threadload.core.internal.engine.Producer;
import io.threadload.core.internal.logging.Mdc;
import io.threadload.core.internal.sync.WaitQueue;
import io.threadload.core.internal.worker.HandlerDefinition;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** {@link BoundedExecutor} over an {@link Engine} whose one handler runs tasks. */
public final class ExecutorFacade extends TaskSubmitter implements BoundedExecutor, ManagedPool {
    public ExecutorFacade(PoolSpec spec) {
        super(new Engine(spec, new RunInCaller(), call -> call));
        engine.shutdown().onPrepare(deadline -> cancelledTasks.purge());
    }

    @Override
    public Engine engine() {
        return engine;
    }

    /** The handler of an executor that adds nothing around its tasks. */
    public static HandlerDefinition taskRunner() {
        return HandlerDefinition.of("a task", (Handler<Object>) Task::runAccepted);
    }

    @Override
    void publish(Runnable task, @Nullable TaskCallback callback) {
        engine.producer().publish(null, task, callback);
    }

    @Override
    public <V> List<Future<V>> invokeAll(Collection<? extends Callable<V>> tasks) throws InterruptedException {
        return new Invocation(this, WaitQueue.FOREVER).run(executor -> executor.invokeAll(tasks));
    }

    @Override
    public <V> List<Future<V>> invokeAll(Collection<? extends Callable<V>> tasks, long timeout, TimeUnit unit)
            throws InterruptedException {
        return new Invocation(this, nanos(timeout, unit)).run(executor -> executor.invokeAll(tasks, timeout, unit));
    }

    @Override
    public <V> V invokeAny(Collection<? extends Callable<V>> tasks) throws InterruptedException, ExecutionException {
        return new Invocation(this, WaitQueue.FOREVER).run(executor -> executor.invokeAny(tasks));
    }

    @Override
    public <V> V invokeAny(Collection<? extends Callable<V>> tasks, long timeout, TimeUnit unit)
            throws InterruptedException, ExecutionException, TimeoutException {
        Invocation invocation = new Invocation(this, nanos(timeout, unit));
        try {
            return invocation.run(executor -> executor.invokeAny(tasks, timeout, unit));
        } catch (ExecutionException e) {
            if (invocation.hasTimedOut()) {
                throw (TimeoutException) new TimeoutException("No task succeeded in time").initCause(e);
            }
            throw e;
        } catch (InterruptedException | TimeoutException | RuntimeException e) {
            throw e;
        } catch (Exception e) {
            throw new AssertionError("invokeAny declares no other exception", e);
        }
    }

    @Override
    public int size() {
        cancelledTasks.purge();
        return engine.size();
    }

    @Override
    public Stats stats() {
        cancelledTasks.purge();
        return engine.stats();
    }

    @Override
    public void resize(int threads) {
        engine.group().resize(threads);
    }

    @Override
    public void close() {
        engine.shutdown().runInterruptibly(engine.shutdown().shutdownTimeout());
    }

    @Override
    public String toString() {
        return "Thread Load executor '" + engine.settings().name() + "'";
    }

    private static final class RunInCaller implements Producer.Fallback {
        /** Nothing outside the JDK can reach the future behind such a task, so only running it can end that future. */
        @Override
        public boolean mustNotDrop(Object task) {
            return task instanceof CompletableFuture.AsynchronousCompletionTask;
        }

        @Override
        public void run(Object task) {
            Mdc callers = Mdc.capture();
            try {
                Task.runAccepted(task);
            } finally {
                callers.restore();
            }
        }
    }
}
