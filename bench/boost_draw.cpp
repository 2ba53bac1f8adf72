// Embeds a maximal planar graph with Boost and draws it by Chrobak and Payne's method.
// Reads "N=n" and then "v: w w ... -1" for each vertex, as planarity does; writes "x y" for each vertex.
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/boyer_myrvold_planar_test.hpp>
#include <boost/graph/chrobak_payne_drawing.hpp>
#include <boost/graph/planar_canonical_ordering.hpp>
#include <cstdio>
#include <vector>

using Graph = boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS>;
using Rotation = std::vector<std::vector<Graph::edge_descriptor>>;

struct Point {
  std::size_t x, y;
};

int main(int argc, char** argv) {
  std::FILE* in = argc == 2 ? std::fopen(argv[1], "r") : nullptr;
  int n = 0;
  if (in == nullptr || std::fscanf(in, "N=%d", &n) != 1) return 2;
  Graph g(n);
  for (int v = 0, w = 0; std::fscanf(in, "%d:", &v) == 1;) {
    while (std::fscanf(in, "%d", &w) == 1 && w >= 0) {
      if (v < w) boost::add_edge(v, w, g);
    }
  }

  const auto index = boost::get(boost::vertex_index, g);
  Rotation rotation(n);
  const auto embedding = boost::make_iterator_property_map(rotation.begin(), index);
  namespace param = boost::boyer_myrvold_params;
  if (!boost::boyer_myrvold_planarity_test(param::graph = g, param::embedding = embedding)) return 1;
  std::vector<Graph::vertex_descriptor> order;
  boost::planar_canonical_ordering(g, embedding, std::back_inserter(order));
  std::vector<Point> points(n);
  boost::chrobak_payne_straight_line_drawing(g, embedding, order.begin(), order.end(),
                                             boost::make_iterator_property_map(points.begin(), index));
  for (const Point& p : points) std::printf("%zu %zu\n", p.x, p.y);
}
