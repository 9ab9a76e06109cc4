package dev.sluice.command.terminal;

import java.io.Console;
import java.io.PrintStream;
import java.time.Duration;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Says what a long command is doing: on a terminal in one line that changes, and in a log with a line now and then. */
public final class Progress implements AutoCloseable {
    private static final String CLEAR_LINE = "\r\u001b[K";

    private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor(work -> {
        Thread thread = new Thread(work, "progress");
        thread.setDaemon(true);
        return thread;
    });
    private final PrintStream out;
    private final boolean inPlace;
    private String step = "";
    private long began;
    private long done;
    private long total;
    private boolean shown;

    Progress(PrintStream out, boolean inPlace) {
        this.out = out;
        this.inPlace = inPlace;
    }

    /** On standard error, so that it stays out of what the command prints. */
    public static Progress start() {
        boolean terminal = isTerminal(System.console()) && !"dumb".equals(System.getenv("TERM"));
        return new Progress(System.err, terminal).every(Duration.ofMillis(terminal ? 200 : 5000));
    }

    /** From Java 22, a program may have a console although its output goes to a file. */
    private static boolean isTerminal(@Nullable Console console) {
        try {
            return console != null
                    && (Boolean) Console.class.getMethod("isTerminal").invoke(console);
        } catch (ReflectiveOperationException olderJava) {
            return true;
        }
    }

    public static Progress silent() {
        return new Progress(System.err, false);
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Closing the timer ends it.
    Progress every(Duration pause) {
        timer.scheduleWithFixedDelay(this::show, pause.toMillis(), pause.toMillis(), TimeUnit.MILLISECONDS);
        return this;
    }

    /** Begins a step whose size is not known. */
    public void step(String what) {
        step(what, 0);
    }

    public synchronized void step(String what, long size) {
        step = Text.safe(what);
        began = System.nanoTime();
        done = 0;
        total = size;
    }

    public synchronized void advance(long more) {
        done += more;
    }

    synchronized void show() {
        if (step.isEmpty()) {
            return;
        }
        String count = total > 0
                ? ": %s of %s".formatted(Text.number(done), Text.number(total))
                : done > 0 ? ": " + Text.number(done) : "";
        String line = "%s%s (%d s)".formatted(step, count, TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - began));
        out.print(inPlace ? CLEAR_LINE + line : line + System.lineSeparator());
        out.flush();
        shown = true;
    }

    @Override
    public synchronized void close() {
        timer.shutdownNow();
        step = "";
        if (inPlace && shown) {
            out.print(CLEAR_LINE);
            out.flush();
        }
    }
}
