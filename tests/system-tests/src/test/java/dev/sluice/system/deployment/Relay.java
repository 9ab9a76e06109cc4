package dev.sluice.system.deployment;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** Opens a loopback port on another address of this machine too, for pods to reach. */
final class Relay implements AutoCloseable {
    private final ServerSocket server;
    private final ExecutorService threads = Executors.newCachedThreadPool();

    Relay(String address, int port) throws IOException {
        server = new ServerSocket(port, 200, InetAddress.getByName(address));
        threads.submit(() -> {
            while (true) {
                Socket client = server.accept();
                threads.submit(() -> connect(client, port));
            }
        });
    }

    private Void connect(Socket client, int port) throws IOException {
        try (client) {
            Socket target = new Socket(InetAddress.getLoopbackAddress(), port);
            threads.submit(() -> copy(target, client));
            return copy(client, target);
        }
    }

    private static Void copy(Socket from, Socket to) throws IOException {
        try (from;
                to) {
            to.setTcpNoDelay(true);
            from.getInputStream().transferTo(to.getOutputStream());
            return null;
        }
    }

    @Override
    public void close() throws IOException {
        server.close();
        threads.shutdownNow();
    }
}
