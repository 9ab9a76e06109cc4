package dev.sluice.testkit;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/** A TCP proxy on loopback that can go silent, as a lost network does: it drops all bytes, and never closes or resets. */
public final class UnresponsiveProxy implements AutoCloseable {
    private final ServerSocket listener;
    private final List<Socket> sockets = new CopyOnWriteArrayList<>();
    private final int target;
    /** A connection works until the next silence after it was made. */
    private volatile @Nullable Object era = new Object();

    public UnresponsiveProxy(int target) throws IOException {
        this(FreePorts.one(), target);
    }

    public UnresponsiveProxy(int port, int target) throws IOException {
        this.listener = new ServerSocket(port, 200, InetAddress.getLoopbackAddress());
        this.target = target;
        inBackground(this::accept);
    }

    public int port() {
        return listener.getLocalPort();
    }

    public void goSilent() {
        era = null;
    }

    /** New connections work again. The old ones stay silent. */
    public void recover() {
        era = requireNonNullElse(era, new Object());
    }

    private void accept() {
        while (!listener.isClosed()) {
            try {
                connect(listener.accept());
            } catch (IOException closed) {
                return;
            }
        }
    }

    private void connect(Socket client) throws IOException {
        sockets.add(client);
        Object own = era;
        if (own != null) {
            try {
                Socket server = new Socket(InetAddress.getLoopbackAddress(), target);
                sockets.add(server);
                inBackground(() -> copy(client, server, own));
                inBackground(() -> copy(server, client, own));
            } catch (IOException refused) {
                client.close();
            }
        }
    }

    private void copy(Socket from, Socket to, Object own) {
        byte[] buffer = new byte[16 * 1024];
        try {
            to.setTcpNoDelay(true);
            for (int count = from.getInputStream().read(buffer);
                    own.equals(era);
                    count = from.getInputStream().read(buffer)) {
                if (count < 0) {
                    to.shutdownOutput();
                    return;
                }
                to.getOutputStream().write(buffer, 0, count);
            }
        } catch (IOException ended) {
            // The other direction's thread still serves whatever is left, and close() ends both.
            return;
        }
    }

    private static void inBackground(Runnable work) {
        Thread thread = new Thread(work, "silent-proxy");
        thread.setDaemon(true);
        thread.start();
    }

    @Override
    public void close() throws IOException {
        listener.close();
        for (Socket socket : sockets) {
            socket.close();
        }
    }
}
