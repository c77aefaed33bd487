// ifj23: extensions=all
// Nested arrays as arguments, one read and one changed: counts islands by depth-first search.
func explore(_ land: [40 of [40 of Bool]], _ seen: inout [40 of [40 of Bool]], y: Int, x: Int) {
    if y < 0 || y >= 40 || x < 0 || x >= 40 || !land[y][x] || seen[y][x] { return }
    seen[y][x] = true
    explore(land, &seen, y: y - 1, x: x)
    explore(land, &seen, y: y + 1, x: x)
    explore(land, &seen, y: y, x: x - 1)
    explore(land, &seen, y: y, x: x + 1)
}

func islands(_ land: [40 of [40 of Bool]]) -> Int {
    var seen: [40 of [40 of Bool]] = .init(repeating: .init(repeating: false))
    var count = 0
    for y in 0..<40 {
        for x in 0..<40 {
            if land[y][x] && !seen[y][x] {
                explore(land, &seen, y: y, x: x)
                count += 1
            }
        }
    }
    return count
}

var map: [40 of [40 of Bool]] = .init(repeating: .init(repeating: false))
var seed = 1, total = 0
for _ in 0..<(readInt() ?? 0) {
    for y in 0..<40 {
        for x in 0..<40 {
            seed = seed * 16807 % 2147483647
            map[y][x] = seed % 100 < 55
        }
    }
    total += islands(map)
}
write(total, "\n")
