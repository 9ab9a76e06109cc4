package dev.sluice.launcher.up;

/** {@code connection.json}: how to reach a running Sluice. */
public record ConnectionInfo(
        String gateway, String adminKey, String edge, String edgeToken, String policy, String kafka) {
    @Override
    public String toString() {
        return gateway;
    }
}
