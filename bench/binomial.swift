// Calls and returns: the middle of a row of Pascal's triangle, by plain recursion.
func choose(_ row: Int, _ column: Int) -> Int {
    if column == 0 {
        return 1
    } else {}
    if column == row {
        return 1
    } else {}
    let above = row - 1
    let before = column - 1
    let left = choose(above, before)
    let right = choose(above, column)
    return left + right
}

let input = readInt()
let row = input ?? 0
let middle = row / 2
let ways = choose(row, middle)
write(ways, "\n")
