package dev.sluice.projection.policy;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.sluice.engine.Action;
import dev.sluice.engine.Explanation;
import dev.sluice.engine.Mail;
import dev.sluice.engine.PolicyReport;
import dev.sluice.engine.Reason;
import dev.sluice.events.effective.HealthCheck;
import dev.sluice.events.settings.FolderCleaner;
import io.quarkus.smallrye.openapi.OpenApiFilter;
import java.lang.reflect.RecordComponent;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.OASFactory;
import org.eclipse.microprofile.openapi.OASFilter;
import org.eclipse.microprofile.openapi.models.OpenAPI;
import org.eclipse.microprofile.openapi.models.media.Schema;
import org.jspecify.annotations.Nullable;

/** Says which fields of the engine's records are required, since the engine is plain Java with no OpenAPI annotations. */
@OpenApiFilter(OpenApiFilter.RunStage.BUILD)
public class EngineSchemas implements OASFilter {
    @Override
    public void filterOpenAPI(OpenAPI document) {
        Map<String, Schema> schemas = document.getComponents().getSchemas();
        Stream.of(
                        Mail.class,
                        PolicyReport.class,
                        Explanation.class,
                        Action.class,
                        Reason.class,
                        FolderCleaner.class,
                        HealthCheck.class)
                .flatMap(type -> Stream.concat(Stream.of(type), Stream.of(type.getClasses())))
                .filter(Class::isRecord)
                .forEach(type -> complete(requireNonNull(schemas.get(type.getSimpleName())), type));
    }

    private static void complete(Schema schema, Class<?> type) {
        for (RecordComponent component : type.getRecordComponents()) {
            String name = component.getName();
            if (!component.getAnnotatedType().isAnnotationPresent(Nullable.class)) {
                schema.addRequired(name);
            } else if (isWrittenWhenNull(component)) {
                Schema nothing = OASFactory.createSchema().addType(Schema.SchemaType.NULL);
                Schema value = requireNonNull(schema.getProperties().get(name));
                schema.addRequired(name)
                        .addProperty(name, OASFactory.createSchema().anyOf(List.of(value, nothing)));
            }
        }
    }

    private static boolean isWrittenWhenNull(RecordComponent component) {
        JsonInclude include = component.getAccessor().getAnnotation(JsonInclude.class);
        return include != null && include.value() == JsonInclude.Include.ALWAYS;
    }
}
