package org.ballast.dashboard.web;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.apache.avro.generic.GenericRecord;
import org.ballast.model.input.BadInputException;
import org.ballast.model.input.Failures;
import org.ballast.model.input.Fault;
import org.ballast.model.name.Labels;

/** The file of tokens: one JSON object a line. It holds no secret. */
public record TokenFile(Path path) {
    private static final Schema ENTRY = SchemaBuilder.record("Token")
            .fields()
            .requiredString("name")
            .requiredString("role")
            .name("portfolios")
            .type()
            .array()
            .items()
            .stringType()
            .arrayDefault(List.of())
            .name("per_second")
            .type()
            .intType()
            .intDefault(Token.PER_SECOND)
            .requiredString("hash")
            .endRecord();

    /** @throws BadInputException if it cannot be read, or any entry is wrong */
    public List<Token> read() {
        try {
            return parse(Files.readAllBytes(path));
        } catch (NoSuchFileException absent) {
            throw new BadInputException(path.toString(), "does not exist; 'ballast token add' makes it");
        } catch (IOException unreadable) {
            throw new BadInputException(path.toString(), "cannot be read: " + Failures.describe(unreadable));
        } catch (BadInputException wrong) {
            // A secret that was pasted into the file must not be repeated in a log.
            throw new BadInputException(wrong.faults().stream()
                    .map(fault ->
                            new Fault(path.toString(), fault.toString().replaceAll("ballast_[\\w-]+", "ballast_...")))
                    .toList());
        }
    }

    private static List<Token> parse(byte[] json) {
        var tokens = new ArrayList<Token>();
        for (JsonRecords.Placed entry : JsonRecords.read(json, ENTRY)) {
            GenericRecord fields = entry.value();
            String role = fields.get("role").toString();
            var token = new Token(
                    fields.get("name").toString(),
                    Labels.find(Caller.Role.class, role)
                            .orElseThrow(() -> new BadInputException(
                                    entry.place() + "role",
                                    Labels.unknown("role", role, Labels.all(Caller.Role.class)))),
                    ((List<?>) fields.get("portfolios"))
                            .stream().map(String::valueOf).toList(),
                    (Integer) fields.get("per_second"),
                    fields.get("hash").toString());
            join(tokens, token, entry.place());
        }
        return tokens;
    }

    private static void join(List<Token> tokens, Token token, String place) {
        List<Fault> faults = token.faults();
        if (tokens.stream()
                .anyMatch(other ->
                        other.name().equals(token.name()) || other.hash().equals(token.hash()))) {
            faults.add(
                    new Fault("name", "there is already a token with the name or the hash of '" + token.name() + "'"));
        }
        if (!faults.isEmpty()) {
            throw new BadInputException(faults.stream()
                    .map(fault -> new Fault(place + fault.place(), fault.cause()))
                    .toList());
        }
        tokens.add(token);
    }

    /** Makes a token, and returns its secret. */
    public String add(String name, Caller.Role role, List<String> portfolios, int perSecond) throws IOException {
        String secret = Token.newSecret();
        change(tokens ->
                join(tokens, new Token(name, role, portfolios, perSecond, Token.hash(Token.pass(secret))), ""));
        return secret;
    }

    public void remove(String name) throws IOException {
        change(tokens -> {
            if (!tokens.removeIf(token -> token.name().equals(name))) {
                throw new BadInputException(
                        "name",
                        Labels.unknown(
                                "token", name, tokens.stream().map(Token::name).toList()));
            }
        });
    }

    /** Two commands take turns, and a server never sees half a file. */
    private void change(Consumer<List<Token>> edit) throws IOException {
        Path target = Files.exists(path) ? path.toRealPath() : path.toAbsolutePath();
        Path draft = target.resolveSibling(target.getFileName() + ".tmp");
        try (FileChannel turn = FileChannel.open(
                        target.resolveSibling(target.getFileName() + ".lock"),
                        StandardOpenOption.CREATE,
                        StandardOpenOption.WRITE);
                var unused = turn.lock()) {
            var tokens = new ArrayList<Token>();
            boolean exists = Files.exists(target);
            if (exists) {
                tokens.addAll(read());
            }
            edit.accept(tokens);
            if (exists) {
                Files.copy(target, draft, StandardCopyOption.COPY_ATTRIBUTES, StandardCopyOption.REPLACE_EXISTING);
            }
            Files.write(draft, tokens.stream().map(Json::of).toList());
            Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
        }
    }
}
