package immunity.engine;

import immunity.model.State;
import immunity.model.Stratum;
import immunity.model.Transition;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Records every move of a run. */
final class Log implements Listener {
    record Move(int person, Transition move, double day) {}

    final List<Move> moves = new ArrayList<>();

    @Override
    public void moved(int person, Transition move, double day) {
        moves.add(new Move(person, move, day));
    }

    Stream<Move> into(State state) {
        return moves.stream().filter(move -> move.move.to() == state);
    }

    /** How long each stay that ended with one of these moves lasted. A course's moves are recorded together. */
    double[] stays(Transition... endings) {
        return IntStream.range(1, moves.size())
                .filter(i -> List.of(endings).contains(moves.get(i).move))
                .mapToDouble(i -> moves.get(i).day - moves.get(i - 1).day)
                .toArray();
    }

    /** Identical people, in consecutive groups of one size. */
    static Network groupsOf(int members, int groups, Stratum stratum, double... doses) {
        Population.Builder people = new Population.Builder(List.of(stratum), 0);
        Network.Builder network = new Network.Builder();
        for (int group = 0; group < groups; group++) {
            network.group(
                    1,
                    IntStream.range(0, members).map(i -> people.add(0, doses)).toArray());
        }
        return network.build(people.build());
    }
}
