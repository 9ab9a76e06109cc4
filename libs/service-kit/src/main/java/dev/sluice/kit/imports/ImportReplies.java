package dev.sluice.kit.imports;

import jakarta.inject.Singleton;
import jakarta.ws.rs.core.Response;
import org.jboss.resteasy.reactive.server.ServerExceptionMapper;

/** Answers an import that has problems. */
@Singleton
public class ImportReplies {
    @ServerExceptionMapper
    public Response refuse(ImportProblems.Found found) {
        return found.reply();
    }
}
