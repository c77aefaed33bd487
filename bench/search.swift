// Substrings of several bytes, which IFJcode23 must copy one by one: counts a text's repeats.
func occurrences(of pattern: String, within text: String) -> Int {
    let width = length(pattern)
    let size = length(text)
    var count = 0
    var start = 0
    while start + width <= size {
        let end = start + width
        let window = substring(of: text, startingAt: start, endingBefore: end)
        let found = window ?? ""
        if found == pattern {
            count = count + 1
        } else {}
        start = start + 1
    }
    return count
}

let input = readInt()
let rounds = input ?? 0
let text = "she sells sea shells by the sea shore, and the shells she sells are sea shells"
var total = 0
var round = 0
while round < rounds {
    let start = round - round / 60 * 60
    let end = start + 2 + round - round / 11 * 11
    let piece = substring(of: text, startingAt: start, endingBefore: end)
    let pattern = piece ?? "?"
    let count = occurrences(of: pattern, within: text)
    total = total + count
    round = round + 1
}
write(total, "\n")
