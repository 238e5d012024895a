/** @typedef {{title: string, query: string, mode: string, seeds: string[], void_iris: string[]}} Example */

/** For a daemon whose configuration names none. */
export const BUILT_IN_EXAMPLES = [
  {
    title: 'Where Nobel physicists were born (DBpedia)',
    query: `PREFIX dbo: <http://dbpedia.org/ontology/>
PREFIX dbr: <http://dbpedia.org/resource/>

SELECT DISTINCT ?person ?place WHERE {
  ?person dbo:award dbr:Nobel_Prize_in_Physics .
  ?person dbo:birthPlace ?place .
}
LIMIT 50
`,
  },
  {
    title: "Germany's neighbours (Wikidata)",
    query: `PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
PREFIX wd: <http://www.wikidata.org/entity/>
PREFIX wdt: <http://www.wikidata.org/prop/direct/>

SELECT ?neighbour ?name WHERE {
  wd:Q183 wdt:P47 ?neighbour .
  ?neighbour rdfs:label ?name .
  FILTER (lang(?name) = "en")
}
`,
  },
  {
    title: 'A query that needs no web',
    query: `SELECT ?number (?number * ?number AS ?square) WHERE {
  VALUES ?number { 1 2 3 4 5 }
}
`,
  },
].map(example => ({ mode: 'exact', seeds: [], void_iris: [], ...example }));
