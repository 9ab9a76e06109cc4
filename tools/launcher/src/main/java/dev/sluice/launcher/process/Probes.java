package dev.sluice.launcher.process;

import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;

/** Checks of a loopback port: whether it is free, accepts connections, or has a ready service. */
public final class Probes {
    public static final String LOOPBACK = "127.0.0.1";

    private Probes() {}

    public static String url(int port) {
        return "http://" + LOOPBACK + ":" + port;
    }

    /** Binds the port and releases it, to fail early where a server could not bind it. */
    public static void bind(int port) throws IOException {
        try (ServerSocket socket = new ServerSocket()) {
            socket.bind(address(port));
        }
    }

    public static boolean accepts(int port) {
        try (Socket socket = new Socket(Proxy.NO_PROXY)) {
            socket.connect(address(port), 1000);
            return true;
        } catch (IOException e) {
            return false;
        }
    }

    private static InetSocketAddress address(int port) throws IOException {
        return new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), port);
    }

    public static boolean isReady(int port) {
        try {
            var connection = (HttpURLConnection)
                    URI.create(url(port) + "/q/health/ready").toURL().openConnection(Proxy.NO_PROXY);
            connection.setConnectTimeout(1000);
            connection.setReadTimeout(10_000);
            try {
                return connection.getResponseCode() == 200;
            } finally {
                connection.disconnect();
            }
        } catch (IOException e) {
            return false;
        }
    }
}
