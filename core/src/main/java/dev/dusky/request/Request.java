package dev.dusky.request;

import dev.dusky.Analysis;
import dev.dusky.InputException;
import java.util.List;
import java.util.stream.Stream;

/**
 * The data, the model, the methods and the wanted output. Every front end builds one, and none can be built unchecked,
 * so all refuse the same things, and before any data are read. Immutable.
 */
public final class Request<W extends Wanted> {
    private final DataRequest data;
    private final ModelRequest model;
    private final List<String> methods;
    private final W wanted;

    private Request(DataRequest data, ModelRequest model, List<String> methods, W wanted) {
        this.data = data;
        this.model = model;
        this.methods = methods.stream().map(String::strip).toList();
        this.wanted = wanted;
    }

    /**
     * Checks all that can be known without the data.
     *
     * @param methods none for the default
     * @throws InputException if a name is unknown, a number is out of range, or two settings contradict each other
     */
    public static <W extends Wanted> Request<W> of(
            DataRequest data, ModelRequest model, List<String> methods, W wanted, Spelling spelling) {
        Request<W> request = new Request<>(data, model, methods, wanted);
        new RequestChecks(spelling).check(request);
        return request;
    }

    public DataRequest data() {
        return data;
    }

    public ModelRequest model() {
        return model;
    }

    public List<String> methods() {
        return methods;
    }

    public W wanted() {
        return wanted;
    }

    /** The analysis, by the method that is named or by a study's first. It reads the groups' inputs. */
    public Analysis analysis(Sources sources) {
        return withMethod(model.analysis(sources));
    }

    /** Every location that is read, the data's first. */
    public List<String> inputs() {
        return Stream.of(
                        Stream.of(data.location()),
                        model.groupInputs().stream().map(GroupInput::location),
                        wanted.inputs().stream())
                .flatMap(locations -> locations)
                .toList();
    }

    Analysis withMethod(Analysis analysis) {
        if (methods.isEmpty() || wanted instanceof Wanted.Comparison) {
            return analysis;
        }
        return wanted instanceof Wanted.Study ? analysis.firstOf(methods) : analysis.method(methods.get(0));
    }
}
