package io.threadload.core.internal.transaction;

import static java.lang.invoke.MethodType.methodType;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The calling thread's JTA transaction. It works with a {@code TransactionSynchronizationRegistry}, a
 * {@code TransactionManager}, or best both, and calls them through method handles so that JTA stays optional.
 */
public final class Transactions {
    private static final String JTA = "jakarta.transaction.";
    private static final String MANAGER = "TransactionManager";
    private static final String REGISTRY = "TransactionSynchronizationRegistry";
    private static final String NARAYANA = "com.arjuna.ats.internal.jta.transaction.arjunacore";

    private final @Nullable Manager manager;
    private final Class<?> synchronization;
    private final MethodHandle status;
    private final MethodHandle key;
    private final @Nullable MethodHandle registerInterposed;
    private final @Nullable MethodHandle registerOrdinary;

    /** Hears of a transaction's end, on whichever thread completes it. Neither method may throw. */
    @FunctionalInterface
    public interface Listener {
        /** Comes once, as early as possible. It must not wait. */
        void completed(TransactionStatus outcome);

        /** Comes at most once, when the transaction's connections are back in their pools as far as that can be arranged. */
        default void released() {}
    }

    /** JTA's two ways to register a synchronization. */
    enum Registration {
        INTERPOSED,
        ORDINARY
    }

    private Transactions(@Nullable Object manager, @Nullable Object registry) throws ReflectiveOperationException {
        Object either = Objects.requireNonNull(registry == null ? manager : registry);
        this.manager = manager == null ? null : new Manager(type(manager, MANAGER), manager);
        synchronization = type(either, "Synchronization");
        MethodType registration = methodType(void.class, synchronization);
        MethodHandle managersTransaction = null;
        if (manager == null) {
            registerOrdinary = null;
        } else {
            Class<?> transaction = type(manager, "Transaction");
            managersTransaction = bind(manager, MANAGER, "getTransaction", methodType(transaction));
            registerOrdinary = MethodHandles.collectArguments(
                    MethodHandles.publicLookup().findVirtual(transaction, "registerSynchronization", registration),
                    0,
                    managersTransaction);
        }
        if (registry == null) {
            status = bind(either, MANAGER, "getStatus", methodType(int.class));
            key = Objects.requireNonNull(managersTransaction);
            registerInterposed = null;
        } else {
            status = bind(registry, REGISTRY, "getTransactionStatus", methodType(int.class));
            key = bind(registry, REGISTRY, "getTransactionKey", methodType(Object.class));
            registerInterposed = bind(registry, REGISTRY, "registerInterposedSynchronization", registration);
        }
    }

    /** Empty if there is neither. */
    public static Optional<Transactions> of(@Nullable Object manager, @Nullable Object registry) {
        try {
            return manager == null && registry == null
                    ? Optional.empty()
                    : Optional.of(new Transactions(manager, registry == null ? narayanasRegistry(manager) : registry));
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("The transaction manager does not implement Jakarta Transactions", e);
        }
    }

    /** Over whatever the application has passed; empty if that is neither a manager nor a registry. */
    public static Optional<Transactions> of(Object service) {
        return of(isA(service, MANAGER) ? service : null, isA(service, REGISTRY) ? service : null);
    }

    /** While an entity manager flushes, Narayana takes a synchronization only through its registry. */
    private static @Nullable Object narayanasRegistry(@Nullable Object manager) {
        if (manager == null || !manager.getClass().getPackageName().equals(NARAYANA)) {
            return null;
        }
        try {
            return Class.forName(
                            NARAYANA + "." + REGISTRY + "Imple",
                            true,
                            manager.getClass().getClassLoader())
                    .getConstructor()
                    .newInstance();
        } catch (ReflectiveOperationException anotherVersion) {
            return null;
        }
    }

    public TransactionStatus status() {
        try {
            return TransactionStatus.of((int) status.invokeExact());
        } catch (Throwable e) {
            throw unchecked(e);
        }
    }

    /** Whether what the caller does now belongs to a transaction. */
    public boolean isOpen() {
        return switch (status()) {
            case NONE, COMMITTED -> false;
            case UNDECIDED, ROLLBACK_ONLY -> true;
            // A transaction that has timed out is still its thread's. But an observer of the rollback is past it.
            case ROLLED_BACK -> !isInAfterCompletion();
        };
    }

    /** Tells the listener when the caller's transaction ends. If that is too late to arrange, it throws with this text. */
    void register(Listener listener, String tooLate) {
        try {
            if (status().isRollback()) {
                // Such a transaction takes no synchronization any more.
                listener.completed(TransactionStatus.ROLLED_BACK);
            } else {
                new Completion(this, listener).register();
            }
        } catch (RuntimeException e) {
            listener.completed(TransactionStatus.ROLLED_BACK);
            if (!status().isRollback()) {
                throw new IllegalStateException(tooLate, e);
            }
        }
    }

    /** Equal for all calls in one transaction. The caller must have one. */
    Object key() {
        try {
            return Objects.requireNonNull(key.invoke(), "The thread has no transaction");
        } catch (Throwable e) {
            throw unchecked(e);
        }
    }

    Optional<Manager> manager() {
        return Optional.ofNullable(manager);
    }

    boolean takes(Registration way) {
        return registration(way) != null;
    }

    void register(Registration way, Runnable beforeCompletion, Consumer<TransactionStatus> afterCompletion) {
        InvocationHandler calls = (self, method, arguments) -> switch (method.getName()) {
            case "beforeCompletion" -> {
                beforeCompletion.run();
                yield null;
            }
            case "afterCompletion" -> {
                afterCompletion.accept(TransactionStatus.of((Integer) arguments[0]));
                yield null;
            }
            case "equals" -> self == arguments[0];
            case "hashCode" -> System.identityHashCode(self);
            default -> "Thread Load's synchronization";
        };
        Object proxy =
                Proxy.newProxyInstance(synchronization.getClassLoader(), new Class<?>[] {synchronization}, calls);
        try {
            Objects.requireNonNull(registration(way), "There is no transaction manager")
                    .invoke(proxy);
        } catch (Throwable e) {
            throw unchecked(e);
        }
    }

    private @Nullable MethodHandle registration(Registration way) {
        return way == Registration.INTERPOSED ? registerInterposed : registerOrdinary;
    }

    /**
     * Whether a synchronization or a transactional observer is calling, after its transaction has ended. JTA leaves the
     * status undefined there, so only the stack can tell. That takes microseconds.
     */
    public static boolean isInAfterCompletion() {
        return StackWalker.getInstance()
                .walk(frames -> frames.anyMatch(frame -> frame.getMethodName().equals("afterCompletion")));
    }

    private static MethodHandle bind(Object service, String api, String method, MethodType signature)
            throws ReflectiveOperationException {
        return MethodHandles.publicLookup()
                .findVirtual(type(service, api), method, signature)
                .bindTo(service);
    }

    private static boolean isA(Object service, String api) {
        try {
            return type(service, api).isInstance(service);
        } catch (ClassNotFoundException noJta) {
            return false;
        }
    }

    private static Class<?> type(Object service, String name) throws ClassNotFoundException {
        try {
            return Class.forName(JTA + name, false, Transactions.class.getClassLoader());
        } catch (ClassNotFoundException notBesideThreadLoad) {
            return Class.forName(JTA + name, false, service.getClass().getClassLoader());
        }
    }

    private static RuntimeException unchecked(Throwable thrown) {
        if (thrown instanceof Error error) {
            throw error;
        }
        return thrown instanceof RuntimeException exception
                ? exception
                : new IllegalStateException("The transaction manager failed: " + thrown, thrown);
    }
}
