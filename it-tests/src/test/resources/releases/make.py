#!/usr/bin/env python3
"""Records what a release accepts and writes, in a folder named for its version beside this script.

Usage: make.py DUSKY_JAR

Run it once for each release, with that release's jar. The folder is never rewritten afterwards.
"""
import csv
import io
import json
import math
import random
import re
import shlex
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

Json = dict[str, Any]

GAUSSIAN = "data.csv --formula 'normal ~ arm + x + (1|g)'"
BINARY = "data.csv --formula 'binary ~ 0 + arm + (1|g)' --family binomial"
COUNTS = "data.csv --formula 'count ~ arm + (1|g)' --family poisson"
VISITS = "data.csv --formula 'normal ~ arm + %s(0 + factor(visit)|g%s)'"
SURVIVAL = "data.csv --formula 'Surv(time, status) ~ x + (1|g)' --family cox"

# Between them these have every family, structure and method, and every kind of effects and relationship.
SAVED = {
    "reml-us": "data.csv --formula 'normal ~ arm + poly(x, 2) + (visit|g)' --weights w",
    "reml-ar1": VISITS % ("ar1", ""),
    "reml-cs": VISITS % ("cs", ""),
    "reml-homcs": VISITS % ("homcs", ""),
    "reml-mcd": VISITS % ("mcd", ", ar = ~ 1, iv = ~ 1"),
    "reml-diag": VISITS % ("diag", "") + " --option solver=direct",
    "reml-pedigree": GAUSSIAN + " --pedigree g=pedigree.csv",
    "laplace-gaussian": GAUSSIAN + " --method laplace --option accuracy-check=off",
    "laplace-null": "data.csv --formula 'normal ~ x + (1|g)' --method laplace",
    "laplace-beta": "data.csv --formula 'share ~ scale(x) + (1|g)' --family beta --link cloglog --method laplace",
    "laplace-cox": SURVIVAL + " --method laplace --ties breslow",
    "laplace-negative-binomial": "data.csv --formula 'spread ~ arm + offset(log(w)) + (1|g)'"
    " --family negative-binomial --method laplace",
    "agq-ordinal": "data.csv --formula 'grade ~ x + (1|g)' --family ordinal --option categories=low,mid,high"
    " --method agq --option points=7",
    "pql-reml-gamma": "data.csv --formula 'positive ~ arm + (1|g)' --family gamma --method pql-reml",
    "pql-ml": COUNTS + " --method pql-ml --option dispersion=estimated",
    "blup": "data.csv --formula 'cbind(hits, 6 - hits) ~ x + (1|g) + (1|h)' --family binomial --link probit"
    " --method blup --option penalty=2.5",
    "qmc": BINARY + " --method qmc --option points=256 --option sequence=primes --option proposal=posterior",
    "qmc-t": BINARY + " --method qmc --effects t:5 --option tolerance=0.05 --option max-points=65536",
    "qmc-mixture": COUNTS + " --method qmc --effects mixture:0.5 --option points=512",
    "gibbs": COUNTS + " --method gibbs --seed 3 --option chains=2 --option warm-up=200 --option effective-size=100"
    " --option max-draws=20000 --option variance-prior=half-t:3:2.5 --option fixed-prior=normal:5",
    "hierarchical": BINARY + " --method hierarchical --option shares=constant --option criterion=reml",
    "additive": BINARY + " --method additive --option ridge=auto",
    "linearised": BINARY + " --method linearised --option order=2",
    **{name: f"{BINARY} --method {name}" for name in ["reml-exact", "reml-taylor", "reml-taylor-1", "moments"]},
}

# Each is recorded as JSON and as CSV.
RESULTS = [
    "methods",
    f"fit {GAUSSIAN}",
    f"fit {GAUSSIAN} --intervals wald --level 0.9",
    f"fit {GAUSSIAN} --intervals profile",
    f"fit {GAUSSIAN} --intervals bootstrap --replicates 10 --threads 1",
    f"fit {GAUSSIAN} --against 'normal ~ arm + x'",
    f"fit {GAUSSIAN} --by w",
    *(f"fit {GAUSSIAN} --table {name}" for name in ["random-effects", "residuals", "term-tests"]),
    *(f"fit {COUNTS} --table {name}" for name in ["intraclass-correlations", "overdispersion", "term-tests"]),
    f"fit {BINARY} --method hierarchical --units new.csv",
    f"fit {BINARY} --method hierarchical --units new.csv --domain arm --domain-weights w",
    f"compare {BINARY} --methods laplace,pql-reml",
    f"means {GAUSSIAN} --by arm",
    f"means {COUNTS} --pairs --averaging zero --scale link --level 0.9",
    f"means {COUNTS} --contrast 'a - b' --averaging population --scale response",
    "predict saved/reml-us.json new.csv --averaging conditional",
    "predict saved/agq-ordinal.json new.csv",
    "test saved/laplace-gaussian.json saved/laplace-null.json",
    f"simulate {GAUSSIAN} --set x=0 --replicates 2",
    f"study {GAUSSIAN} --methods reml,laplace --set 'g variance (Intercept)=1' --replicates 4",
]

# Each is recorded as JSON.
OTHERS = [
    "compare data.csv --formula 'Surv(time, status) ~ x + (1|g)' --family cox --option ties=efron"
    " --option effective-size=100 --report scratch/compare.html",
    "fit data.csv --formula 'normal ~ x + I(2 * x) + (1|g)'",
    f"fit {GAUSSIAN} --where w=1 --plugins scratch/ --save scratch/fit.json --report scratch/fit.html",
    f"fit {GAUSSIAN} --relationship g=relationship.csv --verbose",
    f"fit {GAUSSIAN} --relationship-inverse g=relationship.csv",
    "fit data.csv --formula 'normal ~ mcd(g | block, ar = ~ 1, iv = ~ 1)' --members block=members.csv",
    "fit european.csv --formula 'y ~ (1|g)' --encoding windows-1250 --delimiter ';' --decimal , --skip 1",
    "fit book.xlsx --formula 'y ~ (1|g)' --sheet rows",
]

# Which warnings and notes a fit has is no promise, so their form is taken from the fit that must drop a column.
MESSAGES = re.compile(r"(warnings|notes)\[]")
WARNS = "I(2 * x)"


def write_table(name: str, rows: Iterable[Iterable[object]]) -> None:
    with open(folder / name, "w", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows(rows)


def poisson(mean: float, source: random.Random) -> int:
    count, time = 0, source.expovariate(1)
    while time < mean:
        count, time = count + 1, time + source.expovariate(1)
    return count


def simulate() -> Iterator[Json]:
    source = random.Random(1)
    crossed = [source.gauss(0, 0.6) for _ in range(4)]
    for group in range(10):
        effect = (3 * group % 10 - 4.5) / 4
        visits = [source.gauss(0, 1) for _ in range(3)]
        for row in range(6):
            x, other = round(source.gauss(0, 1), 2), (group + row) % 4
            link = effect + 0.4 * x + 0.3 * (row % 2)
            chance = 1 / (1 + math.exp(-link))
            latent = link + source.gauss(0, 1.5)
            yield {
                "block": group // 2, "g": f"g{group}", "h": f"h{other}", "visit": row // 2 + 1, "arm": "ab"[row % 2],
                "x": x, "w": 1 + row // 3,
                "normal": round(5 + link + visits[row // 2] + crossed[other] + source.gauss(0, 0.5), 2),
                "binary": int(source.random() < 1 / (1 + math.exp(-1.5 * link))),
                "hits": sum(source.gauss(0, 1) < link + crossed[other] for _ in range(6)),
                "count": poisson(3 * math.exp(link), source),
                "spread": poisson(math.exp(link) * source.gammavariate(2, 2), source),
                "positive": round(math.exp(link) * source.gammavariate(5, 1), 2),
                "share": round(0.01 + 0.98 * source.betavariate(10 * chance, 10 * (1 - chance)), 3),
                "grade": "low" if latent < -0.7 else "mid" if latent < 0.9 else "high",
                "time": math.ceil(20 * source.expovariate(math.exp(link))), "status": int(source.random() < 0.8),
            }


def write_workbook(rows: Iterable[Iterable[object]]) -> None:
    schemas = "http://schemas.openxmlformats.org"
    main, links = f"{schemas}/spreadsheetml/2006/main", f"{schemas}/officeDocument/2006/relationships"
    types = "application/vnd.openxmlformats-officedocument.spreadsheetml"
    cells = "".join(
        f'<row r="{i}">'
        + "".join(f'<c r="{c}{i}" t="inlineStr"><is><t>{value}</t></is></c>' for c, value in zip("AB", row))
        + "</row>" for i, row in enumerate(rows, 1))
    link = (f'<Relationships xmlns="{schemas}/package/2006/relationships">'
            f'<Relationship Id="r1" Type="{links}/%s" Target="%s"/></Relationships>')
    parts = {
        "[Content_Types].xml": f'<Types xmlns="{schemas}/package/2006/content-types">'
        f'<Override PartName="/xl/workbook.xml" ContentType="{types}.sheet.main+xml"/>'
        f'<Override PartName="/xl/sheet.xml" ContentType="{types}.worksheet+xml"/></Types>',
        "_rels/.rels": link % ("officeDocument", "xl/workbook.xml"),
        "xl/_rels/workbook.xml.rels": link % ("worksheet", "sheet.xml"),
        "xl/workbook.xml": f'<workbook xmlns="{main}" xmlns:r="{links}">'
        '<sheets><sheet name="rows" sheetId="1" r:id="r1"/></sheets></workbook>',
        "xl/sheet.xml": f'<worksheet xmlns="{main}"><sheetData>{cells}</sheetData></worksheet>',
    }
    with zipfile.ZipFile(folder / "book.xlsx", "w") as book:
        for name, text in parts.items():
            book.writestr(zipfile.ZipInfo(name), text, zipfile.ZIP_DEFLATED)


def write_inputs() -> None:
    rows = list(simulate())
    groups = sorted({row["g"] for row in rows})
    write_table("data.csv", [rows[0].keys(), *(row.values() for row in rows)])
    write_table("new.csv", [
        ["g", "h", "visit", "arm", "x", "w"],
        ["g0", "h1", 1, "a", -0.5, 1], ["g7", "h2", 3, "b", 1.2, 2], ["unseen", "h0", 2, "b", 0.1, 1]])
    write_table("pedigree.csv", [
        ["g", "dam", "sire"], *([g, *(["g0", "g1"] if g > "g5" else ["NA", "NA"])] for g in groups)])
    write_table("relationship.csv", [["first", "second", "value"], *([g, g, 1] for g in groups), ["g0", "g1", 0.5]])
    write_table("members.csv", [["member", "block"], *([g, i // 2] for i, g in enumerate(groups))])
    pairs = [["g", "y"], *([row["g"], row["normal"]] for row in rows[:18])]
    lines = ["Měření", *(f"{g};{y}".replace(".", ",") for g, y in pairs)]
    (folder / "european.csv").write_text("\n".join(lines) + "\n", encoding="windows-1250")
    write_workbook(pairs)


def run(arguments: list[str], check: bool = True) -> str:
    with tempfile.TemporaryDirectory() as scratch:
        words = [word.replace("scratch/", scratch + "/") for word in arguments]
        done = subprocess.run([*dusky, *words], cwd=folder, capture_output=True, text=True)
    if check and done.returncode:
        sys.exit(f"{shlex.join(arguments)} gave status {done.returncode}: {done.stderr}")
    return "" if done.returncode else done.stdout


def fields(value: object, path: str = "") -> Iterator[tuple[str, str]]:
    """Each path in a JSON value, with its type; the items of an array share a path."""
    kinds = {dict: "object", list: "array", str: "string", bool: "boolean", type(None): "null"}
    yield path, kinds.get(type(value), "number")
    if isinstance(value, dict):
        for name, item in value.items():
            yield from fields(item, f"{path}/{name}")
    elif isinstance(value, list):
        for item in value:
            yield from fields(item, path + "[]")


def record(arguments: list[str], with_csv: bool) -> tuple[Json, Json]:
    """A command with its JSON fields, and the result. A field's type is null only if it never has another."""
    result = json.loads(run([*arguments, "--format", "json"]))
    types: dict[str, str] = {}
    for path, kind in fields(result):
        if path and types.get(path, "null") == "null" and (not MESSAGES.search(path) or WARNS in " ".join(arguments)):
            types[path] = kind
    case: Json = {"arguments": arguments, "fields": types}
    if with_csv:
        case["columns"] = next(csv.reader(io.StringIO(run([*arguments, "--format", "csv"]))))
    return case, result


def predictions(name: str) -> Iterator[Json]:
    for averaging, scale in [("conditional", "response"), ("zero", "link"), ("population", "response")]:
        arguments = ["predict", f"saved/{name}.json", "new.csv", "--averaging", averaging, "--scale", scale]
        output = run([*arguments, "--format", "json"], check=False)
        if output:
            given = (folder / "new.csv").read_text().splitlines()[0].split(",")
            rows = [{key: value for key, value in row.items() if key not in given}
                    for row in json.loads(output)["rows"]]
            yield {"arguments": arguments, "rows": rows}


def write_lines(name: str, items: Iterable[Json]) -> None:
    (folder / name).write_text("".join(json.dumps(item, separators=(",", ":")) + "\n" for item in items))


def names(catalogue: Json) -> Iterator[Json]:
    """The providers' names, options and links, without their descriptions."""
    for kind, providers in catalogue.items():
        for provider in providers:
            yield {"kind": kind, "name": provider["name"], "links": provider.get("links", []),
                   "options": [option["name"] for option in provider["options"]]}


def main() -> None:
    (folder / "saved").mkdir(parents=True)
    write_inputs()
    cases, predicted, fits = [], [], []
    for name, line in SAVED.items():
        arguments = ["fit", *shlex.split(line)]
        run([*arguments, "--save", f"saved/{name}.json"])
        case, fit = record(arguments, with_csv=False)
        cases += [case, *(record([*arguments, "--table", table], with_csv=True)[0] for table in fit["tables"])]
        fits.append(fit)
        predicted += list(predictions(name)) or sys.exit(f"{name} predicts nothing.")
    cases += [record(shlex.split(line), line in RESULTS)[0] for line in RESULTS + OTHERS]
    providers = list(names(json.loads(run(["methods", "--format", "json"]))))
    commands = re.findall(r"^  ([a-z][a-z-]+)  ", run(["--help"]), re.MULTILINE)
    flag_line = re.compile(r"^ {2,6}(?:(-\w), )?(--[a-z-]+)", re.MULTILINE)
    flags: list[Json] = [{"command": name, "flags": flag_line.findall(run([name, "--help"]))} for name in commands]
    for entry in flags:
        entry["flags"] = [flag for pair in entry["flags"] for flag in pair if flag]

    used = {word.split("=")[0] for case in cases for word in case["arguments"]}
    used |= {"--format", "-h", "--help", "-V", "--version"}
    saved = {fit[key] for fit in fits for key in ["method", "family"]}
    saved |= {term["structure"] for fit in fits for term in fit["randomEffects"]}
    untried = {provider["name"] for provider in providers} - saved
    untried |= {option for provider in providers for option in provider["options"]} - used
    untried |= {flag for entry in flags for flag in entry["flags"]} - used
    if untried:
        sys.exit(f"No case covers {', '.join(sorted(untried))}.")
    write_lines("results.jsonl", cases)
    write_lines("predictions.jsonl", predicted)
    write_lines("providers.jsonl", providers)
    write_lines("flags.jsonl", flags)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    dusky = ["java", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-jar", str(Path(sys.argv[1]).resolve())]
    folder = Path(__file__).resolve().parent / subprocess.check_output([*dusky, "--version"], text=True).split()[-1]
    main()
