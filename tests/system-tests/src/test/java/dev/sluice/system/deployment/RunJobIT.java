package dev.sluice.system.deployment;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sluice.events.topic.Json;
import dev.sluice.launcher.process.Component;
import dev.sluice.system.Lanes;
import dev.sluice.testkit.Deployment;
import io.fabric8.kubernetes.api.model.batch.v1.Job;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.ResourceLock;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The script run-job, with the real kubectl for what is local, and files in place of the cluster. */
@Tag("deployment")
@ResourceLock(Lanes.MAIL_HOST)
class RunJobIT {
    private static final Overlay OVERLAY = Overlay.render("production");
    private static final String KUBECTL = """
            #!/bin/sh
            case "$*" in
              "patch --local "*) PATH=${PATH#*:} exec kubectl "$@" ;;
              *" get deployment "*) cat deployment.json ;;
              *" get pods "*) cat pods ;;
              *" create -f -") cat > job.json ;;
              *" get job "*) cat state ;;
              *" logs "*) echo the log ;;
              *) exit 9 ;;
            esac
            """;

    @TempDir
    Path folder;

    static List<Component> services() {
        return Component.services();
    }

    @ParameterizedTest
    @MethodSource("services")
    void theJobIsTheServicesPodWithACommandAndGetsNoRequests(Component service) throws IOException {
        assertThat(restored(service, "", "SuccessCriteriaMet Complete")).isEqualTo(new Shell(0, "the log\n"));

        JsonNode job = Json.read(Files.readString(folder.resolve("job.json")), JsonNode.class);
        assertThat(StrictModels.load(job, Job.class).getKind()).isEqualTo("Job");
        JsonNode pod = job.at("/spec/template");
        for (String same : List.of("image", "env", "envFrom", "volumeMounts", "securityContext")) {
            assertThat(pod.at("/spec/containers/0/" + same))
                    .isEqualTo(OVERLAY.container(service).required(same));
        }
        assertThat(pod.at("/spec/volumes")).isEqualTo(OVERLAY.pod(service).at("/spec/volumes"));
        assertThat(pod.at("/spec/containers/0/args")).hasToString("[\"restored\"]");
        assertThat(pod.at("/spec/restartPolicy").asText()).isEqualTo("Never");
        assertThat(pod.findValues("httpGet")).isEmpty();
        assertThat(pod.at("/metadata/labels"))
                .isEqualTo(OVERLAY.one("sluice-api", "NetworkPolicy").at("/spec/podSelector/matchLabels"));
    }

    @Test
    void restoredIsRefusedWhileTheServiceHasAPod() throws IOException {
        Shell result = restored(Component.TOLERANCE, "pod/tolerance-service-1", "Complete");
        assertThat(result.status()).isOne();
        assertThat(result.output()).contains("Scale it to 0");
        assertThat(folder.resolve("job.json")).doesNotExist();
    }

    @Test
    void aFailedJobFailsTheScript() throws IOException {
        Shell result = restored(Component.TOLERANCE, "", "FailureTarget Failed");
        assertThat(result.status()).isOne();
        assertThat(result.output()).contains("the log", "failed");
    }

    private Shell restored(Component service, String pods, String state) throws IOException {
        Files.setPosixFilePermissions(
                Files.writeString(folder.resolve("kubectl"), KUBECTL), PosixFilePermissions.fromString("rwx------"));
        Files.writeString(
                folder.resolve("deployment.json"),
                OVERLAY.one(service.module(), "Deployment").toString());
        Files.writeString(folder.resolve("pods"), pods);
        Files.writeString(folder.resolve("state"), state);
        return Shell.attempt(
                folder,
                "env",
                "PATH=" + folder + ":" + System.getenv("PATH"),
                Deployment.ROOT.resolve("deploy/kubernetes/run-job").toString(),
                service.module(),
                "restored");
    }
}
