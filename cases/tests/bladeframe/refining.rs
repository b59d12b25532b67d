//! Halves the quadratic beams and shells of a plain deck.

use nalgebra::Vector3;
use std::collections::{BTreeMap, HashSet};

type Card = (String, Vec<Vec<String>>);

#[derive(Default)]
struct Refiner {
    nodes: BTreeMap<usize, Vector3<f64>>,
    /// By the nodes that each lies between.
    added: BTreeMap<Vec<usize>, usize>,
    pieces: BTreeMap<String, Vec<String>>,
}

fn cards(deck: &str) -> Vec<Card> {
    let mut cards: Vec<Card> = Vec::new();
    for line in deck.to_uppercase().replace(' ', "").lines().map(|line| line.trim_end_matches(','))
    {
        match line.chars().take_while(|&c| c == '*').count() {
            0 if !line.is_empty() => {
                cards.last_mut().unwrap().1.push(line.split(',').map(String::from).collect())
            }
            1 => cards.push((line.to_owned(), Vec::new())),
            _ => {}
        }
    }
    cards
}

fn is_nodes(card: &Card) -> bool {
    card.0.split(',').next() == Some("*NODE")
}

pub fn refined(deck: &str) -> String {
    let (mut cards, mut refiner) = (cards(deck), Refiner::default());
    for row in cards.iter().filter(|card| is_nodes(card)).flat_map(|card| &card.1) {
        refiner.nodes.insert(
            row[0].parse().unwrap(),
            Vector3::from_fn(|k, _| row.get(k + 1).map_or(0.0, |x| x.parse().unwrap_or(0.0))),
        );
    }
    let is_elements = |card: &Card| card.0.starts_with("*ELEMENT");
    let mut last =
        cards.iter().filter(|card| is_elements(card)).map(|card| card.1.len()).sum::<usize>() + 10;
    for (head, rows) in cards.iter_mut().filter(|card| is_elements(card)) {
        for row in std::mem::take(rows) {
            for nodes in
                refiner.split(head, row[1..].iter().map(|node| node.parse().unwrap()).collect())
            {
                last += 1;
                refiner.pieces.entry(row[0].clone()).or_default().push(last.to_string());
                rows.push([last].iter().chain(&nodes).map(usize::to_string).collect());
            }
        }
    }
    let text = |card: &Card| {
        refiner.rows(card).iter().fold(card.0.clone(), |text, row| text + "\n" + &row.join(","))
            + "\n"
    };
    cards.iter().map(text).collect()
}

impl Refiner {
    fn add(&mut self, between: Vec<usize>, shares: &[(usize, f64)]) -> usize {
        let node = *self.added.entry(between).or_insert(self.nodes.keys().last().unwrap() + 1);
        self.nodes.insert(node, shares.iter().map(|(node, share)| self.nodes[node] * *share).sum());
        node
    }

    fn quarter(&mut self, [near, middle, far]: [usize; 3]) -> usize {
        self.add(vec![near, middle], &[(near, 0.375), (middle, 0.75), (far, -0.125)])
    }

    fn split(&mut self, head: &str, n: Vec<usize>) -> Vec<Vec<usize>> {
        if head.contains("B32") {
            return vec![
                vec![n[0], self.quarter([n[0], n[1], n[2]]), n[1]],
                vec![n[1], self.quarter([n[2], n[1], n[0]]), n[2]],
            ];
        }
        assert!(head.contains("S8"), "{head}");
        let centre = self.add(
            n.clone(),
            &[0, 1, 2, 3, 4, 5, 6, 7].map(|k| (n[k], if k < 4 { -0.25 } else { 0.5 })),
        );
        let inner = [0, 1, 2, 3].map(|k| self.quarter([n[4 + k], centre, n[4 + (k + 2) % 4]]));
        let piece = |(k, before): (usize, usize)| {
            let [next, previous] =
                [[n[k], n[4 + k], n[(k + 1) % 4]], [n[k], n[4 + before], n[before]]]
                    .map(|edge| self.quarter(edge));
            vec![n[k], n[4 + k], centre, n[4 + before], next, inner[k], inner[before], previous]
        };
        [(0, 3), (1, 0), (2, 1), (3, 2)].map(piece).into()
    }

    /// A new node is in a set, or held, if all that it lies between are.
    fn rows(&self, card: &Card) -> Vec<Vec<String>> {
        let keyword = card.0.split(',').next().unwrap();
        let single = card.1.iter().flatten().map(|field| vec![field.clone()]);
        let rows: Vec<Vec<String>> = if keyword.ends_with("SET") && !card.0.contains("GENERATE") {
            single.collect()
        } else {
            card.1.clone()
        };
        let with =
            |first: &dyn ToString, row: &[String]| [&[first.to_string()], &row[1..]].concat();
        match keyword {
            "*NODE" => self
                .nodes
                .iter()
                .map(|(node, at)| {
                    [node.to_string()]
                        .into_iter()
                        .chain(at.iter().map(|x| format!("{x:.12}")))
                        .collect()
                })
                .collect(),
            "*ELSET" | "*DLOAD" => rows
                .iter()
                .flat_map(|row| {
                    self.pieces
                        .get(&row[0])
                        .map_or(&row[..1], |pieces| pieces)
                        .iter()
                        .map(|piece| with(piece, row))
                })
                .collect(),
            "*NSET" | "*BOUNDARY" => {
                let known: HashSet<&Vec<String>> = rows.iter().collect();
                let pairs =
                    self.added.iter().flat_map(|added| rows.iter().map(move |row| (added, row)));
                let inherited = pairs.filter(|((between, _), row)| {
                    row[0] == between[0].to_string()
                        && between.iter().all(|node| known.contains(&with(node, row)))
                });
                rows.iter()
                    .cloned()
                    .chain(inherited.map(|((_, node), row)| with(node, row)))
                    .collect()
            }
            _ => rows,
        }
    }
}
