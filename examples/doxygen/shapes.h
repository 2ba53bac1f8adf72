struct Point {
  double x, y;
};

class Shape {
 public:
  virtual double area() const = 0;
  Point centre;
};

class Circle : public Shape {
 public:
  double area() const override;
  double radius;
};

class Polygon : public Shape {
 public:
  double area() const override;
  Point* corners;
};

class Kite : public Polygon {
 public:
  Circle* incircle;
};
