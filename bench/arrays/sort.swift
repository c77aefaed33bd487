// ifj23: extensions=all
// An `inout` array through recursion: quicksort.
func sort(_ items: inout [2000 of Int], from low: Int, through high: Int) {
    if low >= high { return }
    let pivot = items[high]
    var border = low
    for i in low..<high {
        if items[i] < pivot {
            (items[i], items[border]) = (items[border], items[i])
            border += 1
        }
    }
    (items[high], items[border]) = (items[border], items[high])
    sort(&items, from: low, through: border - 1)
    sort(&items, from: border + 1, through: high)
}

var numbers: [2000 of Int] = .init(repeating: 0)
var seed = 1, medians = 0
for _ in 0..<(readInt() ?? 0) {
    for i in 0..<numbers.count {
        seed = seed * 16807 % 2147483647
        numbers[i] = seed
    }
    sort(&numbers, from: 0, through: numbers.count - 1)
    medians += numbers[1000] % 1000
}
write(medians, "\n")
