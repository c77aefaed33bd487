// ifj23: extensions=all
// A copy of an array at each level of a recursion: the ways to place queens on a board.
func isSafe(_ columns: [12 of Int], row: Int, column: Int) -> Bool {
    for earlier in 0..<row {
        let offset = columns[earlier] - column
        if offset == 0 || offset == row - earlier || offset == earlier - row { return false }
    }
    return true
}

func ways(_ columns: [12 of Int], row: Int, size: Int) -> Int {
    if row == size { return 1 }
    var count = 0
    for column in 0..<size {
        if isSafe(columns, row: row, column: column) {
            var next = columns
            next[row] = column
            count += ways(next, row: row + 1, size: size)
        }
    }
    return count
}

write(ways(.init(repeating: 0), row: 0, size: readInt() ?? 0), "\n")
